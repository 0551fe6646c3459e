/* Intel HEX, the text form of a firmware or EPROM image. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define HEX_RECORDS_MAX 100000
#define HEX_PAGE 0x10000U /* what the offset of a record can reach */

enum hex_type {
    HEX_DATA,
    HEX_END,
    HEX_SEGMENT,
    HEX_SEGMENT_START,
    HEX_LINEAR,
    HEX_LINEAR_START,
};

struct hex_record {
    enum hex_type type;
    int line;
    uint16_t offset;  /* as written */
    uint32_t address; /* of the first byte, with the segment or linear base counted */
    size_t length;
    const uint8_t *data;
};

/* The records in the file's order. The last, and only the last, is HEX_END. */
struct hex_image {
    struct hex_record *records;
    size_t count;
    size_t data_bytes;
    uint8_t *storage;
};

/* True if the first thing in the file, after any comments, looks like a record. */
bool hex_recognise(const void *bytes, size_t count);

/* Checks the whole file: digits, lengths, checksums, the end record, and that no address has two
 * different values. Takes any encoding that saved_text_decode does, either letter case, blank
 * lines, and comment lines that begin with ; # or //. A message about one line begins "line N: ".
 * After a failure there is nothing to free. */
bool hex_read(const void *bytes, size_t count, struct hex_image *image, struct outcome *outcome);
void hex_free(struct hex_image *image);

/* Copies the data into `memory`, which stands for addresses 0 to size - 1, and leaves the gaps as
 * they are. Fails, with nothing copied, if there is data beyond it. */
bool hex_flatten(const struct hex_image *image, uint8_t *memory, size_t size,
                 struct outcome *outcome);

/* Adds one record, in upper case and with no line end. */
void hex_write_record(const struct hex_record *record, struct text *out);

/* Adds a whole file, with 16 bytes a record and CR LF line ends, which every programmer takes. */
void hex_write(const uint8_t *memory, size_t size, uint32_t address, struct text *out);

/* CHIRP's CSV, as it comes from CHIRP, a repeater directory or a spreadsheet. */
#pragma once

#include "protocol/memory/memory.h"
#include "protocol/text.h"

#define CHIRP_FILE_MAX ((size_t)3 * 1024 * 1024)
#define CHIRP_PROBLEM_SIZE 160

struct chirp_row {
    int line;
    struct memory memory;             /* its number is NO_CHANNEL if the row gives none */
    char problem[CHIRP_PROBLEM_SIZE]; /* why it cannot be used, or empty */
};

/* All zeroes is empty. */
struct chirp_file {
    struct chirp_row *rows;
    size_t count, capacity;
    struct text ignored; /* the headings that are not CHIRP's, each ending with a line end */
};

/* Takes any encoding that saved_text_decode does. `caps` settles the mode of a row that has none.
 * A broken file fails, naming the line. The caller frees `file` either way. */
bool chirp_read(const void *bytes, size_t count, const struct caps *caps, struct chirp_file *file,
                struct outcome *outcome);
void chirp_file_free(struct chirp_file *file);

void chirp_write_header(struct text *out);
void chirp_write_row(struct text *out, const struct memory *memory);

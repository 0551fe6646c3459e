#include "protocol/image/hex.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/number.h"
#include "protocol/saved_text.h"

#define HEADER_BYTES 4 /* length, offset, type */
#define FRAMING_BYTES (HEADER_BYTES + 1)

struct span {
    const char *start, *end;
};

struct reader {
    struct hex_image *image;
    size_t capacity;
    uint8_t *free_storage;
    uint32_t base;
    int line;
};

/* Lines */

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

/* Takes the next line off `rest`, trimmed. A comment comes back empty. */
static struct span take_line(struct span *rest)
{
    const char *newline = memchr(rest->start, '\n', (size_t)(rest->end - rest->start));
    struct span line = { rest->start, newline ? newline : rest->end };

    rest->start = newline ? newline + 1 : rest->end;
    while (line.start < line.end && is_blank(*line.start))
        line.start++;
    while (line.start < line.end && is_blank(line.end[-1]))
        line.end--;
    if (*line.start == ';' || *line.start == '#' || strncmp(line.start, "//", 2) == 0)
        line.end = line.start;
    return line;
}

static struct span decode(const void *bytes, size_t count, struct text *text)
{
    saved_text_decode(bytes, count, text);
    return (struct span){ text_string(text), text_string(text) + text->length };
}

static size_t leading_digits(const char *text)
{
    size_t count = 0;

    while (hex_digit_value(text[count]) >= 0)
        count++;
    return count;
}

bool hex_recognise(const void *bytes, size_t count)
{
    struct text text = { 0 };
    struct span rest = decode(bytes, count, &text);
    struct span line = { rest.start, rest.start };

    while (line.start == line.end && rest.start < rest.end)
        line = take_line(&rest);
    bool recognised = *line.start == ':' && leading_digits(line.start + 1) / 2 >= FRAMING_BYTES;
    text_free(&text);
    return recognised;
}

/* Records */

static bool unpack(struct span line, uint8_t *bytes, struct outcome *outcome)
{
    size_t digits = (size_t)(line.end - line.start) - 1;
    uint8_t sum = 0;

    if (*line.start != ':')
        return outcome_fail(outcome, REASON_INVALID,
                            "this is not Intel HEX, whose records begin with a colon");
    if (leading_digits(line.start + 1) < digits)
        return outcome_fail(outcome, REASON_INVALID,
                            "character %zu of the record is not a hexadecimal digit",
                            leading_digits(line.start + 1) + 2);
    for (size_t i = 0; i < digits / 2; i++) {
        bytes[i] = (uint8_t)(hex_digit_value(line.start[2 * i + 1]) * 16 +
                             hex_digit_value(line.start[2 * i + 2]));
        sum = (uint8_t)(sum + bytes[i]);
    }
    size_t wanted = 2 * (size_t)(FRAMING_BYTES + (digits < 2 ? 0 : bytes[0]));
    if (digits != wanted)
        return outcome_fail(outcome, REASON_INVALID,
                            "the record has %zu digits and should have %zu, so the file is damaged",
                            digits, wanted);
    if (sum != 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "the checksum is %02X and should be %02X, so the file is damaged",
                            bytes[digits / 2 - 1], (uint8_t)(bytes[digits / 2 - 1] - sum));
    return true;
}

static bool check_record(const struct hex_record *record, struct outcome *outcome)
{
    static const size_t lengths[] = {
        [HEX_SEGMENT] = 2, [HEX_SEGMENT_START] = 4, [HEX_LINEAR] = 2, [HEX_LINEAR_START] = 4
    };

    if (record->type > HEX_LINEAR_START)
        return outcome_fail(outcome, REASON_INVALID, "Intel HEX has no record type %02X",
                            record->type);
    if (record->type != HEX_DATA && record->length != lengths[record->type])
        return outcome_fail(outcome, REASON_INVALID,
                            "a record of type %02X must have %zu data bytes, not %zu", record->type,
                            lengths[record->type], record->length);
    if (record->type == HEX_DATA && record->offset + record->length > HEX_PAGE)
        return outcome_fail(outcome, REASON_INVALID,
                            "the record crosses a 64 KiB boundary, which programs read in "
                            "different ways; save the file with shorter records");
    return true;
}

static bool has_ended(const struct hex_image *image)
{
    return image->count > 0 && image->records[image->count - 1].type == HEX_END;
}

static void keep(struct reader *reader, const struct hex_record *record)
{
    struct hex_image *image = reader->image;

    if (image->count == reader->capacity) {
        reader->capacity = 2 * reader->capacity + 64;
        image->records = must_realloc(image->records, reader->capacity * sizeof *record);
    }
    image->records[image->count++] = *record;
    reader->free_storage += HEADER_BYTES + record->length;
    if (record->type == HEX_DATA)
        image->data_bytes += record->length;
    if (record->type == HEX_SEGMENT || record->type == HEX_LINEAR)
        reader->base = (uint32_t)(record->data[0] << 8 | record->data[1])
                       << (record->type == HEX_LINEAR ? 16 : 4);
}

static bool read_record(struct reader *reader, struct span line, struct outcome *outcome)
{
    uint8_t *bytes = reader->free_storage;

    if (has_ended(reader->image))
        return outcome_fail(outcome, REASON_INVALID,
                            "there is more after the end record; were two files joined?");
    if (reader->image->count == HEX_RECORDS_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a HEX file may have at most %d records",
                            HEX_RECORDS_MAX);
    if (!unpack(line, bytes, outcome))
        return false;
    uint16_t offset = (uint16_t)(bytes[1] << 8 | bytes[2]);
    struct hex_record record = { .type = bytes[3],
                                 .line = reader->line,
                                 .offset = offset,
                                 .address = reader->base + offset,
                                 .length = bytes[0],
                                 .data = bytes + HEADER_BYTES };
    if (!check_record(&record, outcome))
        return false;
    keep(reader, &record);
    return true;
}

/* The whole file */

static uint64_t end_of(const struct hex_record *record)
{
    return record->type == HEX_DATA && record->length ? (uint64_t)record->address + record->length
                                                      : 0;
}

static int by_address(const void *a, const void *b)
{
    const struct hex_record *first = a, *second = b;

    if (first->address != second->address)
        return first->address < second->address ? -1 : 1;
    return first->line - second->line;
}

static bool agree(const struct hex_record *low, const struct hex_record *high,
                  struct outcome *outcome)
{
    for (uint64_t at = high->address; at < end_of(low) && at < end_of(high); at++) {
        if (low->data[at - low->address] != high->data[at - high->address])
            return outcome_fail(outcome, REASON_INVALID,
                                "line %d: address 0x%04" PRIX64 " has another value in line %d",
                                high->line, at, low->line);
    }
    return true;
}

/* In order of address, a record need only agree with the one that reaches furthest so far. */
static bool check_overlaps(const struct hex_image *image, struct outcome *outcome)
{
    struct hex_record *sorted = must_alloc(image->count * sizeof *sorted);
    const struct hex_record *furthest = sorted;
    bool agreed = true;

    memcpy(sorted, image->records, image->count * sizeof *sorted);
    qsort(sorted, image->count, sizeof *sorted, by_address);
    for (size_t i = 1; i < image->count && agreed; i++) {
        agreed = agree(furthest, &sorted[i], outcome);
        if (end_of(&sorted[i]) > end_of(furthest))
            furthest = &sorted[i];
    }
    free(sorted);
    return agreed;
}

static bool read_records(struct span rest, struct hex_image *image, struct outcome *outcome)
{
    struct reader reader = { .image = image, .free_storage = image->storage };

    while (rest.start < rest.end) {
        struct span line = take_line(&rest);

        reader.line++;
        if (line.start < line.end && !read_record(&reader, line, outcome))
            return outcome_fail(outcome, outcome->reason, "line %d: %s", reader.line,
                                outcome->message);
    }
    if (image->count == 0)
        return outcome_fail(outcome, REASON_INVALID, "the file has no Intel HEX records");
    if (!has_ended(image))
        return outcome_fail(outcome, REASON_INVALID,
                            "the end record :00000001FF is missing, so the file is cut short");
    return check_overlaps(image, outcome);
}

bool hex_read(const void *bytes, size_t count, struct hex_image *image, struct outcome *outcome)
{
    struct text text = { 0 };
    struct span all = decode(bytes, count, &text);

    *image = (struct hex_image){ .storage = must_alloc(text.length / 2 + 1) };
    bool read = read_records(all, image, outcome);
    text_free(&text);
    if (!read)
        hex_free(image);
    return read;
}

void hex_free(struct hex_image *image)
{
    free(image->records);
    free(image->storage);
    *image = (struct hex_image){ 0 };
}

bool hex_flatten(const struct hex_image *image, uint8_t *memory, size_t size,
                 struct outcome *outcome)
{
    const struct hex_record *end = image->records + image->count;

    for (const struct hex_record *record = image->records; record < end; record++) {
        if (end_of(record) > size)
            return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                                "line %d: address 0x%04" PRIX64 " is beyond a memory of %zu bytes",
                                record->line, end_of(record) - 1, size);
    }
    for (const struct hex_record *record = image->records; record < end; record++) {
        if (end_of(record) > 0)
            memcpy(memory + record->address, record->data, record->length);
    }
    return true;
}

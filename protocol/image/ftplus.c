#include "protocol/image/ftplus.h"

#include <inttypes.h>

#define FIRMWARE_START 0x500U /* the loader lies below */
#define BYTES_A_LINE 16U

static const struct area {
    uint32_t start, size;
} areas[] = {
    { FIRMWARE_START, 0x8000 - FIRMWARE_START }, /* flash */
    { 0x200000, 8 },                             /* identification */
    { 0x300000, 14 },                            /* configuration */
    { 0xF00000, 256 },                           /* EEPROM */
};

static bool has_data(const struct hex_record *record)
{
    return record->type == HEX_DATA && record->length > 0;
}

static bool check_address(const struct hex_record *record, struct outcome *outcome)
{
    uint64_t end = (uint64_t)record->address + record->length;

    if (record->address < FIRMWARE_START)
        return outcome_fail(outcome, REASON_INVALID,
                            "line %d: address 0x%04" PRIX32 " would overwrite the bootloader; use "
                            "the image that is built for the loader, which starts at 0x%04X",
                            record->line, record->address, FIRMWARE_START);
    for (size_t i = 0; i < COUNT_OF(areas); i++) {
        if (record->address >= areas[i].start && end <= areas[i].start + areas[i].size)
            return true;
    }
    return outcome_fail(outcome, REASON_INVALID,
                        "line %d: a PIC18F452 has no memory for the record at 0x%04" PRIX32
                        ", so this image is for another chip",
                        record->line, record->address);
}

static bool check_addresses(const struct hex_image *image, struct outcome *outcome)
{
    bool has_start = false;

    for (size_t i = 0; i < image->count; i++) {
        const struct hex_record *record = &image->records[i];

        if (has_data(record) && !check_address(record, outcome))
            return false;
        has_start |= has_data(record) && record->address == FIRMWARE_START;
    }
    return has_start || outcome_fail(outcome, REASON_INVALID,
                                     "there is no code at 0x%04X, where the loader starts the "
                                     "firmware; use the image that is built for the loader",
                                     FIRMWARE_START);
}

static void add_line(enum hex_type type, uint32_t address, const uint8_t *data, size_t length,
                     struct text *lines)
{
    struct hex_record record = {
        .type = type, .offset = (uint16_t)address, .length = length, .data = data
    };

    hex_write_record(&record, lines);
    text_add_char(lines, '\r');
}

static void add_page(uint32_t page, struct text *lines)
{
    add_line(HEX_LINEAR, 0, (uint8_t[]){ (uint8_t)(page >> 8), (uint8_t)page }, 2, lines);
}

static void add_lines(const struct hex_image *image, struct text *lines)
{
    uint32_t page = HEX_PAGE;

    /* Stray bytes in the loader's buffer spoil the first line, so that one is a spare. */
    add_page(0, lines);
    for (size_t i = 0; i < image->count; i++) {
        const struct hex_record *record = &image->records[i];

        for (uint32_t at = 0; has_data(record) && at < record->length; at += BYTES_A_LINE) {
            size_t left = record->length - at;

            if (record->address / HEX_PAGE != page) {
                page = record->address / HEX_PAGE;
                add_page(page, lines);
            }
            add_line(HEX_DATA, record->address + at, record->data + at,
                     left < BYTES_A_LINE ? left : BYTES_A_LINE, lines);
        }
    }
    add_line(HEX_END, 0, NULL, 0, lines);
}

bool ftplus_image_lines(const void *bytes, size_t count, struct text *lines,
                        struct outcome *outcome)
{
    struct hex_image image;

    if (count > FTPLUS_FILE_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a firmware file may have at most %d bytes",
                            FTPLUS_FILE_MAX);
    if (!hex_read(bytes, count, &image, outcome))
        return false;
    bool fits = check_addresses(&image, outcome);
    if (fits)
        add_lines(&image, lines);
    hex_free(&image);
    if (fits && lines->length >= FTPLUS_LINES_MAX)
        return outcome_fail(outcome, REASON_LIMIT,
                            "the records come to more than %d characters; save the image with 16 "
                            "bytes a record",
                            FTPLUS_LINES_MAX);
    return fits;
}

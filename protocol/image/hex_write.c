#include "protocol/image/hex.h"

#define BYTES_A_RECORD 16U

void hex_write_record(const struct hex_record *record, struct text *out)
{
    size_t sum = record->length + (record->offset >> 8U) + record->offset + record->type;

    text_printf(out, ":%02zX%04X%02X", record->length, record->offset, record->type);
    for (size_t i = 0; i < record->length; i++) {
        text_printf(out, "%02X", record->data[i]);
        sum += record->data[i];
    }
    text_printf(out, "%02X", (uint8_t)-sum);
}

static void write_line(enum hex_type type, uint16_t offset, const uint8_t *data, size_t length,
                       struct text *out)
{
    hex_write_record(
        &(struct hex_record){ .type = type, .offset = offset, .length = length, .data = data },
        out);
    text_add(out, "\r\n");
}

void hex_write(const uint8_t *memory, size_t size, uint32_t address, struct text *out)
{
    uint32_t page = 0;

    while (size > 0) {
        size_t length = BYTES_A_RECORD - address % BYTES_A_RECORD;

        if (length > size)
            length = size;
        if (address / HEX_PAGE != page) {
            page = address / HEX_PAGE;
            write_line(HEX_LINEAR, 0, (uint8_t[]){ (uint8_t)(page >> 8), (uint8_t)page }, 2, out);
        }
        write_line(HEX_DATA, (uint16_t)address, memory, length, out);
        memory += length;
        size -= length;
        address += (uint32_t)length;
    }
    write_line(HEX_END, 0, NULL, 0, out);
}

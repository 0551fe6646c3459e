#include "protocol/saved_text.h"

#include "protocol/utf8.h"

#define BYTE_ORDER_MARK 0xFEFF
#define REPLACEMENT 0xFFFD
#define CTRL_Z 0x1A
#define UNITS_SAMPLED 64

struct encoding {
    size_t width;
    bool big_endian;
};

struct decoder {
    const uint8_t *at;
    size_t left;
    struct encoding encoding;
};

/* Bytes 0x80 to 0x9F. The rest of Windows-1252 has Unicode's own numbers. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
};

static uint32_t unit_at(const uint8_t *bytes, struct encoding encoding)
{
    uint32_t unit = 0;

    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

/* By its mark, or else because most of its start is ASCII when read this way. */
static bool is_encoded_as(const uint8_t *bytes, size_t count, struct encoding encoding)
{
    size_t units = count / encoding.width;
    size_t sampled = units < UNITS_SAMPLED ? units : UNITS_SAMPLED;
    size_t ascii = 0;

    if (units > 0 && unit_at(bytes, encoding) == BYTE_ORDER_MARK)
        return true;
    for (size_t i = 0; i < sampled; i++) {
        uint32_t unit = unit_at(bytes + i * encoding.width, encoding);

        ascii += unit > 0 && unit < 0x80;
    }
    return ascii > sampled / 2;
}

static struct encoding detect(const uint8_t *bytes, size_t count)
{
    static const struct encoding wide[] = { { 4, false }, { 4, true }, { 2, false }, { 2, true } };

    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        if (is_encoded_as(bytes, count, wide[i]))
            return wide[i];
    }
    return (struct encoding){ .width = 1 };
}

static uint32_t take_unit(struct decoder *decoder)
{
    uint32_t unit = unit_at(decoder->at, decoder->encoding);

    decoder->at += decoder->encoding.width;
    decoder->left -= decoder->encoding.width;
    return unit;
}

static uint32_t take_narrow(struct decoder *decoder)
{
    size_t length = utf8_char_length((const char *)decoder->at, decoder->left);
    uint32_t code = take_unit(decoder);

    if (length <= 1)
        return code >= 0x80 && code < 0xA0 ? windows_1252[code - 0x80] : code;
    code &= 0x7FU >> length;
    while (--length > 0)
        code = code << 6 | (take_unit(decoder) & 0x3F);
    return code;
}

static uint32_t take_wide(struct decoder *decoder)
{
    uint32_t code = take_unit(decoder);

    if (code >> 10 == 0xD800 >> 10 && decoder->left >= decoder->encoding.width &&
        unit_at(decoder->at, decoder->encoding) >> 10 == 0xDC00 >> 10)
        return 0x10000 + ((code & 0x3FF) << 10) + (take_unit(decoder) & 0x3FF);
    return code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? REPLACEMENT : code;
}

static void add_utf8(struct text *out, uint32_t code)
{
    static const uint8_t leads[] = { 0x00, 0xC0, 0xE0, 0xF0 };
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    text_add_char(out, (char)(leads[more] | code >> (6 * more)));
    while (more-- > 0)
        text_add_char(out, (char)(0x80 | (code >> (6 * more) & 0x3F)));
}

/* Where the run of NULs, Ctrl-Zs and line ends at the end has its first NUL or Ctrl-Z. */
static size_t length_without_padding(const uint8_t *bytes, size_t count, struct encoding encoding)
{
    size_t length = count - count % encoding.width;

    for (size_t end = length; end > 0; end -= encoding.width) {
        uint32_t unit = unit_at(bytes + end - encoding.width, encoding);

        if (unit == 0 || unit == CTRL_Z)
            length = end - encoding.width;
        else if (unit != '\r' && unit != '\n')
            break;
    }
    return length;
}

void saved_text_decode(const void *bytes, size_t count, struct text *out)
{
    struct encoding encoding = detect(bytes, count);
    struct decoder decoder = { bytes, length_without_padding(bytes, count, encoding), encoding };
    size_t returns = 0; /* CRs whose meaning is not known yet: CR CR LF is one line end */

    while (decoder.left > 0) {
        uint32_t code = encoding.width == 1 ? take_narrow(&decoder) : take_wide(&decoder);

        if (code == '\r') {
            returns++;
            continue;
        }
        for (; returns > 0; returns--)
            text_add(out, code == '\n' ? "" : "\n");
        /* Files that were joined have a mark in the middle too. */
        if (code != BYTE_ORDER_MARK)
            add_utf8(out, code);
    }
    for (; returns > 0; returns--)
        text_add_char(out, '\n');
}

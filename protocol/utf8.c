#include "protocol/utf8.h"

#include <string.h>

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

size_t utf8_char_length(const char *bytes, size_t count)
{
    static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };

    if (count == 0)
        return 0;
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > count)
        return 0;
    uint32_t point = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        point = point << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    return point < smallest[length] || point > 0x10FFFF || surrogate ? 0 : length;
}

bool utf8_is_valid(const char *bytes, size_t count)
{
    for (size_t at = 0, length; at < count; at += length) {
        length = utf8_char_length(bytes + at, count - at);
        if (length == 0)
            return false;
    }
    return true;
}

static bool is_control(const char *character)
{
    unsigned char lead = (unsigned char)character[0];

    return lead < 0x20 || lead == 0x7F || (lead == 0xC2 && (unsigned char)character[1] < 0xA0);
}

void utf8_make_printable(char *string)
{
    size_t count = strlen(string);

    for (size_t at = 0, length; at < count; at += length) {
        length = utf8_char_length(string + at, count - at);
        if (length == 0 || is_control(string + at)) {
            string[at] = '?';
            length = 1;
        }
    }
}

void utf8_drop_partial_end(char *string)
{
    size_t count = strlen(string);
    size_t last = count;

    while (last > 0 && count - last < 3 && is_continuation(string[last - 1]))
        last--;
    if (last > 0 && utf8_char_length(string + last - 1, count - last + 1) == 0)
        string[last - 1] = '\0';
}

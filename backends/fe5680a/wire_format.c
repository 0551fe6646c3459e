#include "backends/fe5680a/wire_format.h"

#include <string.h>

static bool read_reference(const char **at, freq_t *reference)
{
    size_t length = strspn(*at, "0123456789.");
    char number[32];

    if (length >= sizeof number)
        return false;
    string_format(number, sizeof number, "%.*s", (int)length, *at);
    *at += length;
    return decimal_parse(number, HZ, reference) && *reference >= FE5680A_REFERENCES.low &&
           *reference <= FE5680A_REFERENCES.high;
}

static bool skip(const char **at, const char *expected)
{
    *at += strspn(*at, " ");
    if (strncmp(*at, expected, strlen(expected)) != 0)
        return false;
    *at += strlen(expected);
    *at += strspn(*at, " ");
    return true;
}

bool fe5680a_parse_status(const char *line, struct fe5680a_status *status)
{
    const char *at = strstr(line, "R=");
    struct fe5680a_status read;

    if (!at || !skip(&at, "R=") || !read_reference(&at, &read.reference) || !skip(&at, "Hz") ||
        !skip(&at, "F=") || !word_read_digits(at, &read.word))
        return false;
    /* With any other number of digits, one has been lost and the rest have moved up. */
    size_t digits = strcspn(at, " ");

    if (digits != FE5680A_WORD_DIGITS && digits != (size_t)2 * FE5680A_WORD_DIGITS)
        return false;
    *status = read;
    return true;
}

static uint8_t check_of(const uint8_t *bytes, size_t count)
{
    uint8_t check = 0;

    while (count-- > 0)
        check ^= *bytes++;
    return check;
}

size_t fe5680a_build_frame(enum fe5680a_frame command, int32_t count,
                           uint8_t frame[FE5680A_FRAME_SIZE])
{
    uint8_t *data = frame + FE5680A_HEADER_SIZE;

    frame[0] = (uint8_t)command;
    frame[1] = command == FRAME_READ_OFFSET ? FE5680A_HEADER_SIZE : FE5680A_FRAME_SIZE;
    frame[2] = 0;
    frame[3] = check_of(frame, 3);
    for (int i = 0; i < 4; i++)
        data[i] = (uint8_t)((uint32_t)count >> (24 - 8 * i));
    data[4] = check_of(data, 4);
    return frame[1];
}

bool fe5680a_parse_offset(const uint8_t frame[FE5680A_FRAME_SIZE], int32_t *count)
{
    const uint8_t *data = frame + FE5680A_HEADER_SIZE;
    uint32_t bits = 0;

    if (frame[0] != FRAME_READ_OFFSET || frame[1] != FE5680A_FRAME_SIZE || frame[2] != 0 ||
        frame[3] != check_of(frame, 3) || data[4] != check_of(data, 4))
        return false;
    for (int i = 0; i < 4; i++)
        bits = bits << 8 | data[i];
    *count = (int32_t)bits;
    return true;
}

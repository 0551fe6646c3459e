#include "protocol/number.h"

#include <stdlib.h>
#include <string.h>

bool whole_number_parse(const char *text, int min, int max, int *number)
{
    char *end = NULL;
    long long value = strtoll(text, &end, 10);

    if (end == text || *end != '\0' || value < min || value > max)
        return false;
    *number = (int)value;
    return true;
}

int digits_value(const char *text, size_t most)
{
    size_t count = strspn(text, "0123456789");

    return count > 0 && count <= most && text[count] == '\0' ? (int)strtol(text, NULL, 10) : -1;
}

int hex_digit_value(char character)
{
    static const char digits[] = "0123456789ABCDEF0123456789abcdef";
    const char *found = character ? strchr(digits, character) : NULL;

    return found ? (int)(found - digits) % 16 : -1;
}

int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t rest = a % b;

        a = b;
        b = rest;
    }
    return llabs(a);
}

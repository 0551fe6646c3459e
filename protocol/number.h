/* Whole numbers. Frequencies and other decimals are in freq.h. */
#pragma once

#include "protocol/base.h"

/* All of `text` as a decimal number from `min` to `max`, which may have a sign. */
bool whole_number_parse(const char *text, int min, int max, int *number);

/* All of `text` as 1 to `most` digits and nothing else, or -1. `most` is at most 9. */
int digits_value(const char *text, size_t most);

/* In either letter case. -1 for any other character. */
int hex_digit_value(char character);

/* The greatest, which is never negative. */
int64_t common_divisor(int64_t a, int64_t b);

#include "backends/fe5680a/word.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FULL_TURN (UINT64_C(1) << 32)

/* a x b / c, rounded. The product needs some 80 bits, so it is divided while it is built, one bit
 * of b at a time. The result must fit, and c must be below 2^62. */
static uint64_t multiply_divide(uint64_t a, uint64_t b, uint64_t c)
{
    uint64_t quotient = 0;
    uint64_t remainder = 0;

    for (int bit = 63; bit >= 0; bit--) {
        quotient *= 2;
        remainder *= 2;
        if (b >> bit & 1) {
            quotient += a / c;
            remainder += a % c;
        }
        for (; remainder >= c; remainder -= c)
            quotient++;
    }
    return quotient + (2 * remainder >= c);
}

struct word_scale word_scale_of_reference(freq_t reference)
{
    return (struct word_scale){ reference, FULL_TURN };
}

bool word_scale_of_pair(freq_t freq, uint32_t word, struct word_scale *scale,
                        struct outcome *outcome)
{
    const struct freq_range range = FE5680A_REFERENCES;

    if (freq <= 0 || freq < freq_of_word(word_scale_of_reference(range.low), word) ||
        freq > freq_of_word(word_scale_of_reference(range.high), word))
        return outcome_fail(outcome, REASON_INVALID,
                            "word %s cannot give %s: that needs a reference outside %s; give the "
                            "frequency in Hz, as in 8388608 for 2ABB5040",
                            word_in_hex(word).text, freq_pretty(freq).text,
                            freq_pretty_range(range).text);
    *scale = (struct word_scale){ freq, word };
    return true;
}

uint32_t word_for_freq(struct word_scale scale, freq_t freq)
{
    return (uint32_t)multiply_divide((uint64_t)freq, scale.word, (uint64_t)scale.freq);
}

freq_t freq_of_word(struct word_scale scale, uint64_t word)
{
    return (freq_t)multiply_divide((uint64_t)scale.freq, word, scale.word);
}

bool word_read_digits(const char *text, uint32_t *word)
{
    struct word_text digits = { 0 };

    if (strspn(text, "0123456789ABCDEFabcdef") < FE5680A_WORD_DIGITS)
        return false;
    memcpy(digits.text, text, FE5680A_WORD_DIGITS);
    *word = (uint32_t)strtoul(digits.text, NULL, 16);
    return true;
}

bool word_parse(const char *text, uint32_t *word, struct outcome *outcome)
{
    const char *digits = text + (strncasecmp(text, "0x", 2) == 0 ? 2 : *text == '#');

    return (strlen(digits) == FE5680A_WORD_DIGITS && word_read_digits(digits, word)) ||
           outcome_fail(outcome, REASON_INVALID,
                        "a word is eight hex digits, such as 2ABB5040, not \"%.40s\"", text);
}

struct word_text word_in_hex(uint32_t word)
{
    struct word_text out;

    string_format(out.text, sizeof out.text, "%08" PRIX32, word);
    return out;
}

#include "protocol/morse/code.h"

#include <string.h>

#include "protocol/utf8.h"

#define DIT_AT_ONE_WPM (1200 * MILLISECONDS)
#define SPACES " \t\r\n"

/* ITU-R M.1677-1, and the signs that amateurs have added to it. */
// clang-format off
static const struct {
    const char *spellings;
    const char *elements;
} alphabet[] = {
    { "Aa", ".-" },    { "Bb", "-..." },  { "Cc", "-.-." },  { "Dd", "-.." },   { "Ee", "." },
    { "Ff", "..-." },  { "Gg", "--." },   { "Hh", "...." },  { "Ii", ".." },    { "Jj", ".---" },
    { "Kk", "-.-" },   { "Ll", ".-.." },  { "Mm", "--" },    { "Nn", "-." },    { "Oo", "---" },
    { "Pp", ".--." },  { "Qq", "--.-" },  { "Rr", ".-." },   { "Ss", "..." },   { "Tt", "-" },
    { "Uu", "..-" },   { "Vv", "...-" },  { "Ww", ".--" },   { "Xx×", "-..-" }, { "Yy", "-.--" },
    { "Zz", "--.." },
    { "0", "-----" },  { "1", ".----" },  { "2", "..---" },  { "3", "...--" },  { "4", "....-" },
    { "5", "....." },  { "6", "-...." },  { "7", "--..." },  { "8", "---.." },  { "9", "----." },
    { ".", ".-.-.-" }, { ",", "--..--" }, { ":", "---..." }, { "?", "..--.." }, { "/", "-..-." },
    { "(", "-.--." },  { ")", "-.--.-" }, { "=", "-...-" },  { "+", ".-.-." },  { "@", ".--.-." },
    { "!", "-.-.--" }, { "&", ".-..." },  { ";", "-.-.-." }, { "_", "..--.-" }, { "$", "...-..-" },
    { "'‘’", ".----." },  { "\"“”", ".-..-." }, { "-–—", "-....-" },
    { "Éé", "..-.." },    { "Èè", ".-..-" },    { "ÄäÆæ", ".-.-" }, { "ÅåÀà", ".--.-" },
    { "ÖöØø", "---." },   { "Üü", "..--" },     { "Ññ", "--.--" },  { "Çç", "-.-.." },
};
// clang-format on

/* Adds the elements of one character. Returns its length in bytes, or 0. */
static size_t add_character(const char *text, struct morse_sign *sign, struct outcome *outcome)
{
    size_t length = utf8_char_length(text, strnlen(text, 4));
    size_t used = strlen(sign->elements);
    char character[5] = { 0 };

    if (length == 0 || (unsigned char)*text < ' ' || *text == '\x7f') {
        outcome_set(outcome, REASON_INVALID, "the byte 0x%02X has no Morse", (unsigned char)*text);
        return 0;
    }
    memcpy(character, text, length);
    for (size_t i = 0; i < COUNT_OF(alphabet); i++) {
        if (!strstr(alphabet[i].spellings, character))
            continue;
        if (used + strlen(alphabet[i].elements) > MORSE_SIGN_MAX) {
            outcome_set(outcome, REASON_LIMIT, "a prosign may have at most %d elements",
                        MORSE_SIGN_MAX);
            return 0;
        }
        string_copy(sign->elements + used, sizeof sign->elements - used, alphabet[i].elements);
        return length;
    }
    outcome_set(outcome, REASON_INVALID, "\"%s\" has no Morse", character);
    return 0;
}

static size_t read_prosign(const char *text, struct morse_sign *sign, struct outcome *outcome)
{
    size_t end = strcspn(text, ">" SPACES);

    if (text[end] != '>' || end == 1) {
        outcome_set(outcome, REASON_INVALID, "\"<\" must begin a prosign such as <SK>");
        return 0;
    }
    for (size_t at = 1; at < end;) {
        size_t length = add_character(text + at, sign, outcome);

        if (length == 0)
            return 0;
        at += length;
    }
    return end + 1;
}

size_t morse_read(const char *text, struct morse_sign *sign, struct outcome *outcome)
{
    *sign = (struct morse_sign){ 0 };
    if (strchr(SPACES, *text))
        return strncmp(text, "\r\n", 2) == 0 ? 2 : 1;
    return *text == '<' ? read_prosign(text, sign, outcome) : add_character(text, sign, outcome);
}

bool morse_check(const char *text, struct outcome *outcome)
{
    struct morse_sign sign;
    size_t position = 1;

    while (*text) {
        size_t length = morse_read(text, &sign, outcome);

        if (length == 0)
            return outcome_fail(outcome, outcome->reason,
                                "%s (character %zu); none of this text was sent", outcome->message,
                                position);
        for (; length > 0; length--)
            position += ((unsigned char)*text++ & 0xC0) != 0x80;
    }
    return true;
}

size_t morse_leading_space(const char *text)
{
    return strspn(text, SPACES);
}

nanos morse_duration(int64_t dits, int wpm)
{
    return dits * DIT_AT_ONE_WPM / wpm;
}

int morse_max_wpm(const struct caps *caps)
{
    if (!caps->has_key_line && !caps->is_generator)
        return 0;
    if (caps->shortest_element <= morse_duration(1, MORSE_WPM_MAX))
        return MORSE_WPM_MAX;
    int wpm = (int)(DIT_AT_ONE_WPM / caps->shortest_element);
    return wpm < MORSE_WPM_MIN ? 0 : wpm;
}

/* International Morse: from text to dits and dahs, and how long they last. */
#pragma once

#include "protocol/caps.h"
#include "protocol/outcome.h"

#define MORSE_WPM_MIN 5
#define MORSE_WPM_MAX 50
#define MORSE_TEXT_MAX 4096 /* bytes that may wait to be sent */
#define MORSE_SIGN_MAX 24   /* elements */

/* In dits. */
#define MORSE_DAH 3
#define MORSE_LETTER_GAP 3
#define MORSE_WORD_GAP 7

/* A character or a prosign as '.' and '-'. A space has none. */
struct morse_sign {
    char elements[MORSE_SIGN_MAX + 1];
};

/* Reads the sign at the start of `text`, which is not empty. Returns the bytes that it took, or 0
 * with the cause. Letters between < and > run together, as in <SK>. */
size_t morse_read(const char *text, struct morse_sign *sign, struct outcome *outcome);

/* Fails for the first thing in `text` that has no Morse, and says where it is. */
bool morse_check(const char *text, struct outcome *outcome);

/* The number of bytes of white space with which `text` begins. */
size_t morse_leading_space(const char *text);

/* By the word PARIS, which has 50 dits. */
nanos morse_duration(int64_t dits, int wpm);

/* The top speed of a radio, or 0 if it cannot send Morse. */
int morse_max_wpm(const struct caps *caps);

/* Tuning words, and the exact arithmetic between them and frequencies. */
#pragma once

#include "protocol/freq.h"

#define FE5680A_HIGHEST (20 * MHZ)
#define FE5680A_WORD_DIGITS 8

/* Units run near 50.255 MHz. Anything outside this range is a garbled reply or a typing mistake. */
#define FE5680A_REFERENCES ((struct freq_range){ 25 * MHZ, 125 * MHZ })

/* A frequency, and the word that gives it. The reference is the frequency of word 2^32. */
struct word_scale {
    freq_t freq;
    uint64_t word;
};

struct word_text {
    char text[FE5680A_WORD_DIGITS + 1];
};

struct word_scale word_scale_of_reference(freq_t reference);

/* Fails unless the pair stands for a reference in FE5680A_REFERENCES. */
bool word_scale_of_pair(freq_t freq, uint32_t word, struct word_scale *scale,
                        struct outcome *outcome);

/* The nearest word to a frequency from 0 to FE5680A_HIGHEST. */
uint32_t word_for_freq(struct word_scale scale, freq_t freq);

/* What a word really gives, to the nearest microhertz. */
freq_t freq_of_word(struct word_scale scale, uint64_t word);

/* Reads the eight hex digits that `text` starts with, whatever follows them. */
bool word_read_digits(const char *text, uint32_t *word);

/* Reads a whole string of eight hex digits, perhaps after "#" or "0x". */
bool word_parse(const char *text, uint32_t *word, struct outcome *outcome);

struct word_text word_in_hex(uint32_t word);

/* The frequencies that scans pass over. */
#pragma once

#include "protocol/freq.h"
#include "protocol/text.h"

#define LOCK_OUTS_MAX 1000

/* All zeroes is empty. */
struct lock_outs {
    size_t count;
    freq_t freqs[LOCK_OUTS_MAX]; /* rising */
};

bool lock_outs_contain(const struct lock_outs *lock_outs, freq_t freq);
bool lock_outs_add(struct lock_outs *lock_outs, freq_t freq, struct outcome *outcome);
bool lock_outs_remove(struct lock_outs *lock_outs, freq_t freq, struct outcome *outcome);
void lock_outs_json(const struct lock_outs *lock_outs, struct text *out, const char *key);

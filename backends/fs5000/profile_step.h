/* Reads one step of a profile. */
#pragma once

#include "backends/fs5000/profile.h"

#define PROFILE_WORDS_MAX 20

struct profile_line {
    const char *words[PROFILE_WORDS_MAX]; /* in lower case */
    size_t count;
    int number;
};

/* Adds the line's steps to the operation's procedure. */
bool profile_add_step(struct profile *profile, enum operation operation,
                      const struct profile_line *line, const struct profile_terms *terms,
                      struct outcome *outcome);

/* The index of `word` in `names`. Otherwise -1, and a message that calls it an unknown `kind`. */
int profile_choose(const char *word, const char *kind, const char *const *names, size_t count,
                   struct outcome *outcome);

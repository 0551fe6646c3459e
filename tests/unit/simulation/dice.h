/* Chance that a seed repeats exactly, on any machine. */
#pragma once

#include "protocol/text.h"

struct dice {
    uint64_t state;
};

/* From 0 to `sides` - 1. */
unsigned dice_roll(struct dice *dice, size_t sides);
bool dice_one_in(struct dice *dice, unsigned odds);

/* Up to `longest`, and as likely to be short as long on a logarithmic scale. */
nanos dice_duration(struct dice *dice, nanos longest);

/* Replaces each <one|of|these> in the text by one of them. They may nest. */
void dice_choose(struct dice *dice, struct text *text);

/* Replaces every `name` in the text. */
void fill_in(struct text *text, const char *name, const char *value);

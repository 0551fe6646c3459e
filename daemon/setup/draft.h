/* The configuration that is being made, as the answers so far. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/doctor/ask.h"

struct answer {
    const char *key, *help; /* constants */
    char value[ANSWER_SIZE];
};

struct answers {
    struct answer *items;
    size_t count;
};

struct draft_radio {
    char name[RADIO_NAME_SIZE];
    const struct model *model;
    struct answers answers;
    bool needs_shacksim; /* its device is a link that shacksim is to make */
};

/* All zeroes is an empty draft. */
struct draft {
    const char *path;
    struct answers daemon;
    struct draft_radio *radios;
    size_t radio_count;
};

/* Replaces an earlier answer. An empty value removes it. */
void answers_set(struct answers *answers, const char *key, const char *value, const char *help);

/* Empty if there is none. */
const char *answers_get(const struct answers *answers, const char *key);

/* The result lasts until the next is added. */
struct draft_radio *draft_add_radio(struct draft *draft, const struct model *model);
void draft_drop_last_radio(struct draft *draft);

/* The commented file. */
void draft_print(const struct draft *draft, struct text *out);

/* Reads the draft as shackd would. NULL, after saying why, if it has a mistake. */
struct config *draft_parse(const struct draft *draft);

/* The same for a draft whose last radio still lacks some pins or its device. */
bool draft_is_sound_so_far(struct draft *draft);

void draft_free(struct draft *draft);

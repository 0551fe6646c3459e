/* What a client may do with each radio. */
#pragma once

#include "protocol/command.h"

#define RADIO_NAME_SIZE 32 /* letters, digits, '-' and '_' */
#define GRANT_RADIOS_MAX 16

enum right {
    RIGHT_VIEW = 1 << 0,
    RIGHT_TUNE = 1 << 1,
    RIGHT_TRANSMIT = 1 << 2,
    RIGHT_ADMIN = 1 << 3,
    RIGHTS_ALL = 15,
};

/* All zeroes grants nothing. */
struct grant {
    unsigned everywhere;
    size_t count;
    struct {
        char name[RADIO_NAME_SIZE];
        unsigned rights;
    } radios[GRANT_RADIOS_MAX];
};

extern const struct grant grant_everything;

/* Of a single right: "view". */
const char *right_name(enum right right);

/* NULL grants nothing. Any right includes view. */
unsigned grant_rights(const struct grant *grant, const char *radio);

/* Any one of these rights lets the command be submitted. */
unsigned command_needs(const struct command *command);

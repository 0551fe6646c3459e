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
    /* Whoever may work a radio at all may stop it. */
    RIGHTS_TO_STOP = RIGHT_TUNE | RIGHT_TRANSMIT | RIGHT_ADMIN,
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

/* The rights that it gives on one radio or another. */
unsigned grant_anywhere(const struct grant *grant);
bool grant_equal(const struct grant *a, const struct grant *b);

/* Radios past GRANT_RADIOS_MAX get nothing, and grant_add then gives false. */
bool grant_add(struct grant *grant, const char *radio, unsigned rights);
void grant_merge(struct grant *grant, const struct grant *more);

/* It begins a transmission, Morse or a pattern. */
bool command_goes_on_air(const struct command *command);

/* Any one of these rights lets the command be submitted. */
unsigned command_needs(const struct command *command);

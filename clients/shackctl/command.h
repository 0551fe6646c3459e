/* A command is one row. Dispatch and help both read it. */
#pragma once

#include "clients/shackctl/session.h"

#define ANY_NUMBER 1000

enum radio_use {
    RADIO_NONE,
    RADIO_ONE,        /* it may be left out where there is only one */
    RADIO_ONE_OR_ALL, /* left out, it means all */
};

/* What a command is asked to do. */
struct order {
    const cJSON *radios;      /* from list_radios; NULL for RADIO_NONE */
    const cJSON *radio;       /* one of them; NULL for all */
    const char *const *words; /* what follows the radio */
    int word_count;
    bool confirmed;
};

struct command {
    const char *name; /* NULL ends a table */
    const char *usage;
    enum radio_use radio;
    int max_words;
    bool (*run)(struct session *session, struct order *order);
    const char *summary;
    const char *details;        /* lines of at most 80 columns, with examples */
    const char *const *options; /* its own, ending with NULL: "--dry-run", "--wpm=" with a value */
};

extern const struct command looking_commands[];
extern const struct command tuning_commands[];
extern const struct command stepping_commands[];
extern const struct command keying_commands[];
extern const struct command memories_commands[];
extern const struct command scanning_commands[];
extern const struct command morse_commands[];
extern const struct command beacons_commands[];
extern const struct command lines_commands[];
extern const struct command eprom_commands[];
extern const struct command firmware_commands[];
extern const struct command tokens_commands[];
extern const struct command tunnel_commands[];
extern const struct command doctor_commands[];
extern const struct command direct_commands[];

/* Runs the command that the first word names, or `help`. False if the session has failed. */
bool command_run(struct session *session, const char *const *words, int word_count, bool confirmed);

/* For one command, or for all if `name` is NULL. */
bool command_help(struct session *session, const char *name);

/* The options of the command so named, or NULL. */
const char *const *command_own_options(const char *name);

bool command_exists(const char *name);

/* Whether any command has this option, written without a value. */
bool command_any_takes(const char *option);

/* For a RADIO_NONE command that turns out to need a radio: takes it as RADIO_ONE would. */
bool command_choose_radio(struct session *session, const char *name, struct order *order);

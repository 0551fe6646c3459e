/* The command line: options, which may stand anywhere, and the words between them. */
#pragma once

#include "clients/shackctl/session.h"

struct options {
    const char *host;
    const char *fingerprint, *token_file; /* NULL if not given */
    bool token_in_clear;
    nanos timeout;
    bool json;
    bool confirm;
    bool help;
    bool version;
    const char **words; /* the caller frees the array, also after a failure */
    int word_count;
    struct own_options own;
};

/* `arguments` ends with NULL. A word such as -1k is a step, not an option. */
bool options_parse(const char *const *arguments, struct options *options, struct outcome *outcome);

/* The daemon that they name, with the fingerprint and the token that they or $SHACKD_TOKEN give. */
bool options_target(const struct options *options, struct target *target, struct outcome *outcome);

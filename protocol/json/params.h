/* The kinds of parameter that methods take. Each checks a JSON value and puts it in a command. */
#pragma once

#include "protocol/command.h"
#include "protocol/json/read.h"

enum need { OPTIONAL, REQUIRED, ONE_OF /* at least one of the parameters so marked */ };

struct param {
    const char *name; /* NULL ends the list; they are read in this order */
    const struct param_type *type;
    enum need need;
    const char *help;

    /* For the plain types. */
    size_t offset; /* in struct command */
    int64_t min, max;
    const char *const *choices;
};

#define IN_COMMAND(member) .offset = offsetof(struct command, member)

struct param_reading {
    const struct param *param;
    const cJSON *item;
    const struct caps *caps;
    struct command *command;
    void **scratch; /* for param_alloc */
};

struct param_type {
    const char *schema; /* JSON Schema, for rpc.discover */
    /* NULL for a parameter that is no part of a command. */
    bool (*read)(const struct param_reading *reading, struct outcome *outcome);
};

/* The plain types store at `offset`: a bool; an int, nanos or a freq_t from `min` to `max`; a
 * const char * of at most `max` bytes; the index of one of `choices`, as an int. */
extern const struct param_type param_bool, param_int, param_seconds, param_freq, param_text,
    param_choice;

/* These know their own place in the command. */
extern const struct param_type param_radio, param_hz, param_mode, param_passband, param_vfo,
    param_on, param_function, param_function_args;

/* Zeroed memory that lasts as long as the request. */
void *param_alloc(const struct param_reading *reading, size_t size);
void param_free_scratch(void *scratch);

/* For types of one's own. Each fails with a message that names `item`. */
bool param_take_bool(const cJSON *item, bool *truth, struct outcome *outcome);
bool param_take_int(const cJSON *item, int64_t min, int64_t max, int64_t *number,
                    struct outcome *outcome);
bool param_take_freq(const cJSON *item, freq_t min, freq_t max, freq_t *freq,
                     struct outcome *outcome);
bool param_take_seconds(const cJSON *item, nanos min, nanos max, nanos *duration,
                        struct outcome *outcome);
bool param_take_choice(const cJSON *item, const char *const *choices, int *index,
                       struct outcome *outcome);

/* The name of one of the radio's amateur bands. Gives its lower edge. */
bool param_take_band(const struct param_reading *reading, freq_t *edge, struct outcome *outcome);

/* Fails with: "NAME" must be `wanted`. */
bool param_refuse(const cJSON *item, const char *wanted, struct outcome *outcome);

/* These add to a failure about an unknown name. The first adds "; did you mean ...", if any of
 * `names` is near. The second falls back on listing them. */
bool offer_nearest(struct outcome *outcome, const char *typed, const char *const *names,
                   size_t count);
void offer_names(struct outcome *outcome, const char *typed, const char *const *names,
                 size_t count);

/* A profile: the steps of each operation, as an owner has written them. */
#pragma once

#include "backends/lines.h"
#include "protocol/freq.h"

#define PROFILE_STEPS_MAX 64
#define PROFILE_FILTERS_MAX 8
#define PROFILE_DIGITS 7

enum operation {
    OP_LATCH,
    OP_RECEIVER_ON,
    OP_RECEIVER_OFF,
    OP_NARROW,
    OP_WIDE,
    OP_RECEIVE_FREQUENCY,
    OP_TRANSMIT_FREQUENCY,
    OP_LOW_PASS,
    OP_TRANSMITTER_ON,
    OP_TRANSMITTER_OFF,
    OP_TUNE_AERIAL,
    OP_RESET,
    OP_COUNT
};

enum profile_verb { VERB_SET, VERB_LATCH, VERB_WAIT, VERB_AWAIT };

struct operand {
    enum { OPERAND_NUMBER, OPERAND_FREQ_DIGIT, OPERAND_LATCHED, OPERAND_FILTER } kind;
    unsigned number; /* or the digit's place, from 0 */
};

struct profile_step {
    enum profile_verb verb;
    line_mask lines;
    struct operand operand;
    nanos time;
    bool only_after_transmitting; /* a wait for the change-over to receive */
    int line_number;
};

struct procedure {
    struct profile_step steps[PROFILE_STEPS_MAX];
    size_t count;
    const char *missing; /* the configuration key of a line that it needs and lacks, or NULL */
};

struct profile {
    struct procedure procedures[OP_COUNT];
    freq_t filter_tops[PROFILE_FILTERS_MAX];
    size_t filter_count;
};

/* What a profile takes from the radio's configuration. */
struct profile_terms {
    line_mask wired;
    nanos latch, tx_changeover, rx_changeover;
};

extern const char fs5000_default_profile[];

/* `text` is UTF-8 with LF, as saved_text_decode gives it. A message begins "NAME:LINE: ". */
bool profile_parse(const char *name, const char *text, const struct profile_terms *terms,
                   struct profile *profile, struct outcome *outcome);

const char *profile_operation_name(enum operation operation);

/* Whether an unkey cuts the operation short. The others run to their end, and must be brief. */
bool profile_is_interruptible(enum operation operation);

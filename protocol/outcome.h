/* How a command or a parse ended: a reason for programs and a message for people. */
#pragma once

#include "protocol/base.h"

enum reason {
    REASON_OK,
    REASON_BAD_JSON,
    REASON_BAD_REQUEST,
    REASON_UNKNOWN_METHOD,
    REASON_INVALID,
    REASON_UNKNOWN_RADIO,
    REASON_OUT_OF_RANGE,
    REASON_UNSUPPORTED,  /* this radio cannot, or is not wired to */
    REASON_UNCONFIRMED,  /* a destructive command came without its confirmation */
    REASON_LIMIT,        /* past one of the daemon's limits */
    REASON_OFFLINE,      /* the device is absent or the radio is silent */
    REASON_TIMEOUT,      /* the radio stopped answering in the middle of the command */
    REASON_RADIO_FAULT,  /* the radio answered, but did not do as told */
    REASON_BUSY,         /* somebody else is transmitting */
    REASON_OUT_OF_BAND,  /* outside tx_bands */
    REASON_UNKNOWN_FREQ, /* shackd cannot be sure what would go on the air */
    REASON_BLOCKED,      /* the transmit guard has timed out or is blocked */
    REASON_CANCELLED,
    REASON_STORAGE,
    REASON_DENIED, /* the client lacks the right */
    REASON_LOCKED, /* the dial lock is on */
    REASON_COUNT
};

/* All zeroes is success. A message names the thing, the cause and the fix, with no full stop. */
struct outcome {
    enum reason reason;
    char message[320];
};

extern const struct outcome outcome_ok;

/* Fills in a failure. outcome_fail also yields false, so that a check can return it.
 * The message is made printable, so it may quote a user's or a radio's bytes, or its old self. */
void outcome_set(struct outcome *outcome, enum reason reason, const char *format, ...)
    PRINTF_LIKE(3);
#define outcome_fail(...) (outcome_set(__VA_ARGS__), false)

bool outcome_equal(const struct outcome *a, const struct outcome *b);

const char *reason_name(enum reason reason);
int reason_json_code(enum reason reason);
int reason_hamlib_code(enum reason reason);

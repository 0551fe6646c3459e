/* One run of shackctl: its requests to the daemon, its output, and how it ends. */
#pragma once

#include <stdio.h>

#include "clients/shackctl/fields.h"
#include "clients/shackctl/link.h"

/* The exit codes. */
enum status {
    STATUS_DONE,
    STATUS_REFUSED,
    STATUS_USAGE,
    STATUS_OFFLINE,
    STATUS_UNREACHABLE,
    STATUS_CUT_SHORT,
};

#define OWN_OPTIONS_MAX 24

/* The values of a command's own options, in the order of its list. */
struct own_options {
    const char *const *names;
    const char *values[OWN_OPTIONS_MAX];
};

struct session {
    struct link *link;
    nanos timeout; /* for each reply */
    FILE *out;
    bool json;
    struct own_options own_options;

    enum status status;
    struct outcome failure;
    bool interrupted;

    /* The session's own. */
    int signal_fd;
    int last_id;
    int output_error;
    cJSON *replies; /* kept to the end, so that commands need not free them */
    cJSON *pushed;  /* notifications that came while a reply was awaited */
};

/* The session destroys its link, which may be given later, before the first call. */
void session_start(struct session *session, struct link *link, nanos timeout, FILE *out, bool json);
void session_end(struct session *session);

/* Records why the run fails. session_fail also yields false, so that a command can return it. */
void session_set_failure(struct session *session, enum status status, enum reason reason,
                         const char *format, ...) PRINTF_LIKE(4);
#define session_fail(...) (session_set_failure(__VA_ARGS__), false)
#define usage_fail(session, ...) session_fail(session, STATUS_USAGE, REASON_INVALID, __VA_ARGS__)

/* Takes over `params`, which may be NULL. The result lasts as long as the session. NULL after a
 * failure or an interruption. */
const cJSON *session_call(struct session *session, const char *method, cJSON *params);

/* Waits for the next pushed state, which the caller frees. NULL as for session_call. */
cJSON *session_next_state(struct session *session);

/* From now on, these signals do not end the program. The first interrupts a wait; the rest are
 * ignored, so that the command can finish tidily. The list ends with 0. */
void session_catch_signals(struct session *session, const int *signals);

/* These write one line, made printable. */
void session_say(struct session *session, const char *format, ...) PRINTF_LIKE(2);
void session_say_json(struct session *session, const cJSON *value);

/* Fails a run whose output was lost, as on a full disk. A reader that has left is no failure. */
void session_check_output(struct session *session);

/* `name` as in the command's list. NULL if it was not given; "" for a flag that was. */
const char *session_option(const struct session *session, const char *name);

#include "protocol/outcome.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "protocol/utf8.h"

const struct outcome outcome_ok;

/* Nothing is -6, Hamlib's I/O error: rigctl shows no message for it, as if all were well. */
static const struct {
    const char *name;
    int json_code;
    int hamlib_code;
} reasons[REASON_COUNT] = {
    [REASON_OK] = { "ok", 0, 0 },
    [REASON_BAD_JSON] = { "bad_json", -32700, -8 },
    [REASON_BAD_REQUEST] = { "bad_request", -32600, -8 },
    [REASON_UNKNOWN_METHOD] = { "unknown_method", -32601, -4 },
    [REASON_INVALID] = { "invalid", -32602, -1 },
    [REASON_UNKNOWN_RADIO] = { "unknown_radio", -32602, -1 },
    [REASON_OUT_OF_RANGE] = { "out_of_range", -32602, -1 },
    [REASON_UNSUPPORTED] = { "unsupported", -32001, -11 },
    [REASON_UNCONFIRMED] = { "unconfirmed", -32002, -9 },
    [REASON_LIMIT] = { "limit", -32003, -9 },
    [REASON_OFFLINE] = { "offline", -32004, -5 },
    [REASON_TIMEOUT] = { "timeout", -32005, -5 },
    [REASON_RADIO_FAULT] = { "radio_fault", -32006, -8 },
    [REASON_BUSY] = { "busy", -32007, -9 },
    [REASON_OUT_OF_BAND] = { "out_of_band", -32008, -9 },
    [REASON_UNKNOWN_FREQ] = { "unknown_freq", -32009, -9 },
    [REASON_BLOCKED] = { "blocked", -32010, -9 },
    [REASON_CANCELLED] = { "cancelled", -32011, -9 },
    [REASON_STORAGE] = { "storage", -32012, -9 },
    [REASON_LOCKED] = { "locked", -32013, -9 },
    [REASON_DENIED] = { "denied", -32014, -9 },
};

void outcome_set(struct outcome *outcome, enum reason reason, const char *format, ...)
{
    char message[2 * sizeof outcome->message];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    utf8_make_printable(message);
    outcome->reason = reason;
    string_copy(outcome->message, sizeof outcome->message, message);
}

bool outcome_equal(const struct outcome *a, const struct outcome *b)
{
    return a->reason == b->reason && strcmp(a->message, b->message) == 0;
}

const char *reason_name(enum reason reason)
{
    return reasons[reason].name;
}

int reason_json_code(enum reason reason)
{
    return reasons[reason].json_code;
}

int reason_hamlib_code(enum reason reason)
{
    return reasons[reason].hamlib_code;
}

/* The radio interface of the Wavelog and Cloudlog logbooks. */
#pragma once

#include "protocol/reports/endpoint.h"
#include "protocol/reports/tuning.h"
#include "protocol/text.h"

#define WAVELOG_KEY_SIZE 129
#define WAVELOG_REPLY_MAX 16384 /* bytes of a reply's body that are looked at */

enum post_fault {
    POST_TAKEN,
    POST_NO_SUCH_HOST,
    POST_UNREACHABLE,
    POST_TIMED_OUT,
    POST_HANDSHAKE,
    POST_CERTIFICATE,
    POST_CUT_OFF,
    POST_REDIRECTED,
    POST_BAD_KEY,
    POST_NOT_A_LOGBOOK,
    POST_REFUSED,
    POST_SERVER_ERROR,
    POST_LOCAL,
};

/* How a post ended. */
struct verdict {
    enum post_fault fault;
    struct outcome outcome; /* only its message counts */
};

#define verdict_set(verdict, kind, ...) \
    ((verdict)->fault = (kind), outcome_set(&(verdict)->outcome, REASON_OFFLINE, __VA_ARGS__))

struct wavelog_reply {
    int status; /* 0 until it has come */
    char location[512];
    struct text body;
};

/* From the logbook's address to that of its radio interface. */
bool wavelog_parse_url(const char *text, struct url *url, struct outcome *outcome);

/* From the text of the key's file. A refusal does not quote it. */
bool wavelog_parse_key(const char *text, char key[WAVELOG_KEY_SIZE], struct outcome *outcome);

void wavelog_write(const char *key, const char *radio, const struct tuning *tuning, nanos utc,
                   struct text *out);

/* The verdict quotes nothing that holds `key`. */
void wavelog_judge(const struct wavelog_reply *reply, const char *key, struct verdict *verdict);

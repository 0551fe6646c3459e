/* Which daemon to talk to, how to recognise it, and how to be recognised. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define FINGERPRINT_BYTES 32
#define FINGERPRINT_SIZE (3 * FINGERPRINT_BYTES) /* "AB:CD:..." */
#define SECRET_SIZE 257

enum scheme { SCHEME_TCP, SCHEME_WS, SCHEME_WSS };

struct target {
    enum scheme scheme;
    char host[256];
    char port[8];
    char authority[272]; /* HOST:PORT */
    char name[280];      /* the same after ws:// or wss:// */

    char fingerprint[FINGERPRINT_SIZE]; /* empty: the system must trust the certificate */
    char token[SECRET_SIZE];            /* empty: no login */
    bool token_in_clear;                /* it may leave this computer without TLS */
};

/* Takes "HOST", "HOST:PORT", ":PORT", "[::1]:PORT" or "::1", alone or after ws:// or wss://. */
bool target_parse(const char *address, struct target *target, struct outcome *outcome);

/* Takes 64 hex digits in either case, with or without colons or spaces, and "SHA256:" before. */
bool target_set_fingerprint(struct target *target, const char *text, struct outcome *outcome);

/* Drops the white space around it. A refusal names `source`, and never quotes the token. */
bool target_set_token(struct target *target, const char *text, const char *source,
                      struct outcome *outcome);

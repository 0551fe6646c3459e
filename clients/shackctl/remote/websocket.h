/* The client's side of a WebSocket (RFC 6455), from bytes to bytes. It touches no socket. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define MESSAGE_BYTES_MAX ((size_t)16 * 1024 * 1024)

/* All zeroes is one that has not been opened. */
struct ws_client {
    char accept[32]; /* what the server must answer to the key */
    bool open;
    struct text message; /* its fragments so far */
};

/* Adds the request for /ws to `out`. */
void ws_client_open(struct ws_client *ws, const char *authority, struct text *out);

/* Uses what it can of `in`. Each whole message is added to `lines` as one line, and answers to
 * pings to `out`. False once the connection is over; the message then says only why. */
bool ws_client_receive(struct ws_client *ws, struct text *in, struct text *lines, struct text *out,
                       struct outcome *outcome);

void ws_client_send(const char *message, struct text *out);
void ws_client_say_goodbye(struct text *out);

void ws_client_release(struct ws_client *ws);

/* The programs that one JSON connection relays for. To the station each is a client of its own, so
 * one of them at a time owns a transmitter. To access they are all that connection. */
#pragma once

#include "daemon/net/session.h"
#include "protocol/rigctld/relay.h"

/* All zeroes has no programs. */
struct relay {
    struct relayed *programs[RELAY_PROGRAMS_MAX];
};

/* The client that "program" stands for. It lasts until relay_release. NULL for a bad number. */
struct client *relay_client(struct relay *relay, struct session *session, const cJSON *params,
                            struct outcome *outcome);

/* Serves end_relay. */
bool relay_end(struct relay *relay, struct session *session, const cJSON *params,
               struct outcome *outcome);

/* The connection has gone, and all its programs with it. */
void relay_depart(struct relay *relay);

/* After relay_depart, and once their tickets are cancelled. */
void relay_release(struct relay *relay);

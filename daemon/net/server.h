/* The listening ports, and the clients that came through them. */
#pragma once

#include <uv.h>

#include "daemon/station/station.h"

struct server;

/* Takes the ports. It comes before the station, so that a second shackd fails before it has
 * touched a radio. NULL, with the cause, on failure. */
struct server *server_create(uv_loop_t *loop, const struct config *config, struct outcome *outcome);

/* Opens and closes ports to suit `config`; those that stay notice nothing, and no client is closed.
 * After a failure, call it with the old configuration. */
bool server_configure(struct server *server, const struct config *config, struct outcome *outcome);

/* Starts serving. Clients that connected before this have been kept waiting. */
void server_open(struct server *server, struct station *station);

/* Closes every port and client. The memory goes when the loop next turns. */
void server_destroy(struct server *server);

/* A far station's radios, for local rigctld programs. It has no I/O and no clock: the caller
 * carries the bytes, and after each event calls tunnel_run. */
#pragma once

#include "protocol/text.h"

/* A link that has answered no heartbeat for this long is dead. The station has unkeyed by then. */
#define TUNNEL_DEAD_AFTER (4 * SECONDS)

struct tunnel;
struct far_radio;
struct program;

/* Neither calls back into the tunnel. Lines have no line end. */
struct tunnel_host {
    void (*send)(void *context, const char *line); /* to the station, while the link is up */
    void (*say)(void *context, const char *line);  /* to the operator */
    void *context;
};

/* Reads are answered for `grace` after the link is lost. */
struct tunnel *tunnel_create(const struct tunnel_host *host, nanos grace);
/* After its programs. */
void tunnel_destroy(struct tunnel *tunnel);

/* Before the link is first up. The radio lasts as long as the tunnel. */
struct far_radio *tunnel_add_radio(struct tunnel *tunnel, const char *name);

/* A new connection is open and logged in; a line has come on it; it is gone. */
void tunnel_link_up(struct tunnel *tunnel, nanos now);
void tunnel_hear(struct tunnel *tunnel, const struct text *line, nanos now);
void tunnel_link_down(struct tunnel *tunnel, nanos now);

/* The caller must then drop the connection, and say so with tunnel_link_down. */
bool tunnel_link_is_dead(const struct tunnel *tunnel, nanos now);

/* The station has described the radios on this connection. */
bool tunnel_is_ready(const struct tunnel *tunnel);

/* Does what is due, and returns when to call it next at the latest. */
nanos tunnel_run(struct tunnel *tunnel, nanos now);

/* NULL if there are too many. */
struct program *program_create(struct far_radio *radio);
/* Unless it has said `q`, it counts as lost, and is unkeyed. */
void program_destroy(struct program *program);

bool program_wants_input(const struct program *program);
void program_feed(struct program *program, const char *bytes, size_t count);
void program_end_input(struct program *program);

/* The caller drops from it what has been sent. */
struct text *program_output(struct program *program);
/* It has left, and has had all its replies. */
bool program_is_done(const struct program *program);

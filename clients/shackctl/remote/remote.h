/* A connection to the daemon that never waits, for a caller with a poll loop of its own. It does
 * the look-up, TCP, TLS with its pin, the WebSocket and the login, and then carries lines.
 *
 *     remote_connect(remote);
 *     for (;;) {
 *         poll remote_pollfd(remote), and the rest, until remote_deadline(remote);
 *         remote_step(remote);
 *         while (remote_take_line(remote, &line))
 *             ...
 *         if (remote_state(remote) == REMOTE_CLOSED)
 *             remote_connect(remote) again after a pause;
 *     }
 */
#pragma once

#include <poll.h>

#include "clients/shackctl/remote/target.h"

enum remote_state { REMOTE_CLOSED, REMOTE_CONNECTING, REMOTE_OPEN };

/* It starts closed. `target` must outlast it. `timeout` is for each attempt to connect. */
struct remote *remote_create(const struct target *target, nanos timeout);
void remote_destroy(struct remote *remote);

/* Starts afresh, in any state. Nothing of the old connection is sent or delivered afterwards. */
void remote_connect(struct remote *remote);

enum remote_state remote_state(const struct remote *remote);

/* Why it closed. After REASON_DENIED (the certificate, the token or the name) trying again will not
 * help. */
const struct outcome *remote_failure(const struct remote *remote);

/* The fingerprint of the certificate, if that is why it closed. Otherwise NULL. */
const char *remote_stranger(const struct remote *remote);

/* Ask anew before each poll. The descriptor is -1 while closed. The deadline is on link_now's
 * clock, and NEVER unless it is connecting. */
struct pollfd remote_pollfd(const struct remote *remote);
nanos remote_deadline(const struct remote *remote);

/* Does what can be done now. It is harmless to call when nothing is due. */
void remote_step(struct remote *remote);

/* Polls until `deadline` at most, then steps. True, with no step, if `wake_fd` can be read. */
bool remote_wait(struct remote *remote, nanos deadline, int wake_fd);

/* `line` has no line end. Unless it is open the line is dropped, so a key request can never wait
 * for a reconnection. */
void remote_send(struct remote *remote, const char *line);

/* Bytes that the kernel has not taken yet. */
size_t remote_backlog(const struct remote *remote);

/* Lines that came before a close can still be taken after it. */
bool remote_take_line(struct remote *remote, struct text *line);

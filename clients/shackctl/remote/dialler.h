/* Looks a host up and connects to it, without ever waiting. */
#pragma once

#include <poll.h>

#include "clients/shackctl/remote/target.h"

enum dial_result { DIAL_PENDING, DIAL_CONNECTED, DIAL_FAILED };

/* `target` must outlast it. */
struct dialler *dialler_create(const struct target *target);
void dialler_destroy(struct dialler *dialler);

/* What to wait for, and until when, before the next step. */
struct pollfd dialler_pollfd(const struct dialler *dialler);
nanos dialler_deadline(const struct dialler *dialler);

/* DIAL_CONNECTED hands over a non-blocking socket in *fd. */
enum dial_result dialler_step(struct dialler *dialler, int *fd, struct outcome *outcome);

bool socket_peer_is_loopback(int fd);

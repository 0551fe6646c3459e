/* The sockets that listen on web_port, one for each address in `listen`. */
#pragma once

#include "daemon/net/web/web.h"

/* Opens and closes them to suit `config`, leaving alone what has not changed. */
bool listeners_configure(struct web *web, const struct config *config, struct outcome *outcome);

/* Until the station is ready, clients wait in the kernel's queue. */
void listeners_open(struct web *web);

void listeners_close(struct web *web);

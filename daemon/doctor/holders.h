/* Finds out who is using a serial port, without opening it. */
#pragma once

#include <sys/stat.h>

#include "daemon/io/lock_holder.h"

bool port_is_pty(const struct stat *port);

/* `real_path` has no links in it. Gives words such as "minicom (process 412)". Another user's
 * program is seen only if it has locked the port, or by root. */
bool port_holder_find(const char *real_path, const struct stat *port,
                      char holder[LOCK_HOLDER_SIZE]);

/* Whether the kernel has its console there. */
bool port_is_console(const struct stat *port);

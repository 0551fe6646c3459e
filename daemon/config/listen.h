/* The `listen` key: numeric addresses only, so that reading the file never waits for a look-up. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini_file.h"

/* `entry` is NULL for the default. config->allow_remote has been read. */
bool listen_read(struct reading *reading, const struct entry *entry, struct config *config);

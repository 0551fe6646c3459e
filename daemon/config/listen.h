/* The `listen` key: numeric addresses only, so that reading the file never waits for a look-up. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini_file.h"

/* `entry` is NULL for the default. */
bool listen_read(struct reading *reading, const struct entry *entry, struct config *config);

/* Listening beyond loopback is a mistake unless some rule says who may come. */
bool listen_check_rules(struct reading *reading, int line, const struct config *config);

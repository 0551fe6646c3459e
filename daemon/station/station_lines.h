/* The lines of the station as a whole: an inhibit input, and an output for a hardware watchdog. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/clock.h"

struct station_lines;

/* Takes over the wire, and holds the configuration. `changed` follows each change of the inhibit.
 */
struct station_lines *station_lines_create(struct clock *clock, struct config *config,
                                           struct wire *wire, void (*changed)(void *context),
                                           void *context);
void station_lines_destroy(struct station_lines *lines);

/* Whether they are as `config` would have them. */
bool station_lines_suit(const struct station_lines *lines, const struct config *config);

/* Why no radio may transmit, or NULL. An input that cannot be read inhibits too. */
const char *station_lines_inhibit(const struct station_lines *lines);

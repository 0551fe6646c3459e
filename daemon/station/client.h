/* Whoever sends commands. A front end keeps one inside each of its sessions. */
#pragma once

#include "protocol/rights.h"

struct radio;

struct client {
    char name[CLIENT_NAME_SIZE]; /* for the log and for other clients: "rigctld 127.0.0.1:50122" */
    const struct grant *grant;   /* NULL: it may do nothing */
    unsigned transmitters;       /* how many it owns */

    /* Hears that it has come to own a transmitter, or owns none any more. May be NULL. */
    void (*owning)(struct client *client, bool owning);
    /* Hears that a command of its own has passed every check. It only takes note. May be NULL. */
    void (*admitted)(struct client *client, struct radio *radio, const struct command *command);
};

enum departure {
    DEPARTURE_LOST,
    DEPARTURE_ON_PURPOSE, /* it said goodbye */
};

/* Who began what each radio has on the air. It outlasts the connection, as Morse, a pattern or a
 * transmitter left keyed may. */
#pragma once

#include "daemon/net/access/tokens.h"
#include "daemon/station/station.h"
#include "protocol/address_range.h"

/* All that a client's rights follow from. */
struct identity {
    struct address_range address;
    bool encrypted;
    char token[TOKEN_NAME_SIZE]; /* empty if it has not logged in */
};

struct sender {
    struct sender *next;
    struct radio *radio;
    struct identity identity;
    unsigned member; /* its number */
    unsigned needs;
    bool is_pattern;
};

/* All zeroes is empty. */
struct senders {
    struct sender *first;
    struct station *station;
    struct observer observer;
};

/* Replaces what was known about that radio. */
void senders_note(struct senders *senders, struct station *station, const struct sender *sender);
void senders_release(struct senders *senders);

/* Stops the radio, unless what the sender began is over. `why` shows in the transmit log. */
void sender_cut_off(const struct sender *sender, const char *why);

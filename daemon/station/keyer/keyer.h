/* One radio's keyer: takes the transmitter, works the key, and gives the transmitter back.
 * feature.c decides who may ask for what. */
#pragma once

#include "daemon/station/feature.h"
#include "daemon/station/keyer/rhythm.h"

enum keyer_phase {
    KEYER_IDLE,
    KEYER_OPENING, /* the transmitter changes over, or a generator falls silent */
    KEYER_SENDING,
    KEYER_HANGING, /* the text has run out, and more may come */
    KEYER_BY_HAND, /* set_key holds the key down */
    KEYER_CLOSING, /* the radio has not yet confirmed the end */
};

struct keyer {
    const struct feature_host *host;
    struct client self;          /* for what is done in nobody else's name */
    const struct client *sender; /* NULL once it has left */
    enum keyer_phase phase;
    bool owes_unkey; /* the transmitter was keyed for the message alone */
    bool submitting; /* the command that the hooks see is the keyer's own */
    int wpm;
    struct backlog backlog;
    struct rhythm rhythm;
    struct ticket *request; /* the newest one to the radio */
    struct outcome answer;  /* to that */
    struct outcome ending;  /* of the last message */
    struct tickets waiters, stoppers;
    struct timer beat, answered;
};

struct keyer *keyer_create(const struct feature_host *host);
void keyer_destroy(struct keyer *keyer);

/* It has a message in hand, or the key is held down. */
bool keyer_is_active(const struct keyer *keyer);

/* `text` has passed morse_check. A failure changes nothing. */
bool keyer_send(struct keyer *keyer, struct client *client, const char *text, int wpm,
                struct outcome *outcome);
bool keyer_press(struct keyer *keyer, struct client *client, struct outcome *outcome);
void keyer_set_speed(struct keyer *keyer, int wpm);

/* Lifts the key, drops the text, and unkeys if that is owed. */
void keyer_end(struct keyer *keyer, const struct outcome *why);

/* Drops the text and leaves the radio alone, since something else has taken it over. */
void keyer_give_way(struct keyer *keyer, const struct outcome *why);

/* Gives way if the transmission has ended, or the radio has gone. */
void keyer_follow_radio(struct keyer *keyer);

/* Drops the text. The radio unkeys by itself, and a generator's output falls silent. */
void keyer_shut_down(struct keyer *keyer, const char *why);

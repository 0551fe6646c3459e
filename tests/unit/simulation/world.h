/* One run of the simulation: a shack, the users who crowd it, and what goes wrong with it. */
#pragma once

#include "tests/unit/simulation/dice.h"
#include "tests/unit/simulation/tables.h"
#include "tests/unit/support/shack.h"

#define USERS_MAX 6
#define OWED_MAX 512

/* A radio, and what the simulation knows about it that shackd may not. */
struct subject {
    struct world *world;
    const struct radio_kind *kind;
    const struct radio_config *config;
    struct radio *radio;
    struct wire *wire;
    struct radio_state said; /* as last published */

    const struct fault *fault; /* the one that lasts */
    nanos fault_began;
    struct timer repair;
    nanos trusted_from; /* until then, shackd may not have noticed a fault */
    nanos hand_until;   /* somebody keys it at the radio */
    bool garbled;       /* it cannot be read, and may have lost step for good */
    bool dial_turned;   /* it cannot be read, and has not been tuned since */

    struct sim_view seen; /* after the last step */
    nanos keyed_at;       /* when the simulator's transmission began */
    nanos claimed_at;     /* when shackd last wanted it to transmit */
    nanos admitted_at;    /* when shackd last said that it might be transmitting */
};

/* A reply that has not come yet. */
struct owed {
    const struct request *request;
    int id;        /* JSON */
    bool extended; /* rigctld */
};

struct user {
    struct world *world;
    struct peer *peer;
    char name[CLIENT_NAME_SIZE];
    struct subject *subject; /* NULL for JSON, which reaches them all */
    bool leaving;
    struct owed owed[OWED_MAX];
    size_t owed_count;
    int lines_read;                      /* of the first owed rigctld reply */
    struct text heard[SHACK_RADIOS_MAX]; /* the last state that was pushed */
};

struct world {
    struct dice dice;
    struct shack *shack;
    struct observer observer;
    struct subject subjects[SHACK_RADIOS_MAX];
    size_t subject_count;
    struct user users[USERS_MAX];
    size_t user_count;
    struct tally *tally;
};

/* What the runs have done, to show that they do not pass by doing nothing. */
struct tally {
    unsigned long replies, refusals, faults, keyings, tunings, timeouts, alarms;
};

/* world.c. Fails the test if a rule is broken. */
void world_play(unsigned seed, bool with_faults, struct tally *tally);
nanos world_now(const struct world *world);
struct subject *world_any_subject(struct world *world);

/* Fills in a table's template for this radio. The caller frees the result. */
struct text subject_expand(struct subject *subject, const char *template);

/* users.c */
void user_act(struct user *user);
void user_read(struct user *user);
void user_resume_reading(struct user *user);
void user_release(struct user *user);

/* faults.c */
void fault_strike(struct subject *subject);
void fault_repair(void *subject);

/* rules.c */
void rules_note_state(struct observer *observer, struct radio *radio,
                      const struct radio_state *state);
void rules_check_step(struct world *world);
void rules_check_at_rest(struct world *world, bool had_faults);

/* A whole station on a virtual clock, with simulated radios, a disk in memory, and clients that
 * speak the real protocols. Every function fails the test rather than return an error. */
#pragma once

#include "daemon/net/subscribers.h"
#include "tests/unit/support/bench.h"
#include "tests/unit/support/json_path.h"
#include "tests/unit/support/memory_disk.h"

#define SHACK_RADIOS_MAX 8

struct peer;

struct shack {
    struct clock clock;
    struct config *config;
    struct memory_disk *disk;
    struct station *station;
    struct subscribers *subscribers;
    struct wire *wires[SHACK_RADIOS_MAX];
    size_t wire_count;
    bool ready, stopped;
    struct peer *peers;
    struct peer *own; /* the JSON client behind shack_call and shack_state */
};

/* `text` is a configuration whose radios all say "simulate = yes"; text with no section is the body
 * of one such radio, named "test". Runs until the station is ready. */
struct shack *shack_create(const char *text);
/* Shuts down cleanly, and checks that no simulator transmits or has counted a violation. */
void shack_destroy(struct shack *shack);
/* The same without the checks. */
void shack_abandon(struct shack *shack);

/* Stops, cleanly or as a crash would, and starts again on the same disk with new simulators. The
 * peers are gone. */
void shack_restart(struct shack *shack, bool cleanly);

void shack_run(struct shack *shack, nanos duration);
nanos shack_now(struct shack *shack);

/* Steps the clock until `condition` holds, for at most `limit`. */
#define shack_await(shack, limit, condition)                         \
    for (nanos give_up_ = shack_now(shack) + (limit); !(condition);) \
    step_before(&(shack)->clock, give_up_, #condition)

/* A NULL `radio` is the first. */
struct wire *shack_wire(struct shack *shack, const char *radio);
void shack_control(struct shack *shack, const char *radio, const char *line);
struct sim_view shack_radio(struct shack *shack, const char *radio);

/* A client. */
struct peer {
    struct transport transport;
    struct peer *next;
    struct shack *shack;
    struct session *session; /* NULL once it is closed */
    struct text unsent;      /* what the session is not ready to read */
    struct text received;    /* what no function below has taken yet */
    size_t backlog;          /* a test may raise it, to play a client that does not read */
    bool wants_input, watched_closely, closing;
    int last_id;
    cJSON *last;
    struct text last_text;
    struct timer pump;
};

struct peer *peer_json(struct shack *shack);
struct peer *peer_kenwood(struct shack *shack); /* to the first radio */
struct peer *peer_rigctld(struct shack *shack, const char *radio);

void peer_send(struct peer *peer, const char *text);
/* Ends its sending side, or vanishes. The struct lasts as long as the shack. */
void peer_end_input(struct peer *peer);
void peer_kill(struct peer *peer);
/* Plays a client whose socket is full because it does not read, or one that reads again. */
void peer_stall(struct peer *peer, bool stalled);
void peers_free(struct shack *shack);

/* rigctld: sends, and runs until that many lines have come. Valid until the peer's next call. */
const char *peer_ask(struct peer *peer, const char *text, int lines);

/* JSON. In `params`, the inside of the object, ' stands for ". A result is valid until the peer's
 * next call. peer_start returns the id; peer_reply runs until that reply has come, and gives all of
 * it; peer_call demands success; peer_refused demands failure for that reason, and gives the
 * message. */
int peer_start(struct peer *peer, const char *method, const char *params);
const cJSON *peer_reply(struct peer *peer, int id);
bool peer_has_reply(const struct peer *peer, int id);
const cJSON *peer_call(struct peer *peer, const char *method, const char *params);
const char *peer_refused(struct peer *peer, const char *method, const char *params,
                         const char *reason);

const cJSON *shack_call(struct shack *shack, const char *method, const char *params);
const cJSON *shack_state(struct shack *shack, const char *radio);

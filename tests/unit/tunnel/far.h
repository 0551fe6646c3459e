/* A tunnel, a slow link and a whole station with its access rules, on the virtual clock. */
#pragma once

#include "clients/shackctl/tunnel/tunnel.h"
#include "daemon/net/access/access.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define FAR_PROGRAMS_MAX 70

struct packet;

struct far {
    struct shack *shack;
    struct access *access;
    struct tunnel *tunnel;
    struct far_radio *radio;
    struct program *programs[FAR_PROGRAMS_MAX];
    struct peer *peer; /* the tunnel's connection; NULL while it has none */
    struct packet *outward, *inward;
    nanos delay; /* each way */
    bool cut;    /* all that is sent is lost */
    struct text sent, said, answer;
};

/* `config` has one radio that is named "test". The tunnel comes from 192.0.2.1 with `rights`, and
 * is ready on return. Its grace is a minute. */
struct far *far_create(const char *config, const char *rights);
void far_destroy(struct far *far);

/* The link is made again by itself, unless it is cut. */
void far_run(struct far *far, nanos duration);

struct program *far_program(struct far *far);
void far_kill(struct far *far, struct program *program);

/* Sends, and runs until that many lines have come. Valid until the next call. */
const char *far_ask(struct far *far, struct program *program, const char *text, int lines);

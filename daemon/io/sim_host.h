/* Runs a simulator on a clock, at true serial timing. Both a simulated radio in the daemon and
 * shacksim stand on it. */
#pragma once

#include "backends/model.h"
#include "daemon/io/clock.h"

/* The computer's end of the cable. Never called from inside a call to the host. */
struct sim_peer {
    void (*bytes)(void *context, const uint8_t *bytes, size_t count);
    void (*lines)(void *context, line_mask active); /* only the lines that the radio drives */
    void (*changed)(void *context);                 /* the view may have changed; may be NULL */
};

struct sim_host;

/* All arguments outlive the host. */
struct sim_host *sim_host_create(struct clock *clock, const char *name, const struct model *model,
                                 const void *settings, const struct sim_peer *peer, void *context);
void sim_host_destroy(struct sim_host *host);

/* Bytes that the computer starts to send now. The simulator gets each as its last bit would come.
 * If `baud` is not 0 and not the radio's own rate, they arrive as noise. */
void sim_host_send(struct sim_host *host, int baud, const uint8_t *bytes, size_t count);

/* The computer's outputs, all of them. */
void sim_host_set_lines(struct sim_host *host, line_mask active);

/* Runs "NAME ARGUMENT": one of the simulator's controls, or a fault of the cable. */
bool sim_host_control(struct sim_host *host, const char *line, struct outcome *outcome);

/* The faults of the cable, for help texts. */
extern const struct sim_control sim_cable_controls[];

struct sim_view sim_host_view(const struct sim_host *host);

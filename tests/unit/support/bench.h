/* One driver wired to its simulator on a virtual clock, with the test in the station's place. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/sim_wire.h"
#include "daemon/station/rig/rig.h"

struct bench {
    struct clock clock;
    struct config *config;
    struct wire *wire;
    struct rig *rig;
    const struct rig_facts *facts; /* what the driver has reported */
    struct outcome outcome;        /* of the last job */
    struct outcome tx_fault;       /* the last one reported */
};

/* `keys` is the body of a [radio] section; "simulate = yes" is added. No time has passed yet. */
struct bench *bench_create(const char *keys);
void bench_destroy(struct bench *bench);

void bench_run(struct bench *bench, nanos duration);

/* Runs until the radio is online or offline, as asked, and returns how long that took. Fails the
 * test after a minute. */
nanos bench_await_online(struct bench *bench, bool online);

/* Runs the clock until the job ends. For a job in the background, use rig_start and bench_finish.
 */
enum reason bench_do(struct bench *bench, struct job job);
enum reason bench_finish(struct bench *bench);
enum reason bench_tune(struct bench *bench, freq_t freq);

/* A control of the simulator or a fault of its cable, such as "dial 14074000". */
void bench_control(struct bench *bench, const char *line);
struct sim_view bench_radio(struct bench *bench);

/* The parts of the above that other fixtures share. Each fails the test rather than return. */
struct config *simulated_config(const char *keys);
void control_simulator(struct wire *wire, const char *line);
void step_before(struct clock *clock, nanos limit, const char *awaited);

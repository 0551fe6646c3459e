#include "tests/unit/support/bench.h"

#include <stdlib.h>

#include "tests/unit/support/check.h"

#define PATIENCE (60 * SECONDS)

static void on_changed(void *context UNUSED)
{
}

static void on_finished(void *context, const struct outcome *outcome)
{
    ((struct bench *)context)->outcome = *outcome;
}

static void on_tx_fault(void *context, const struct outcome *outcome)
{
    ((struct bench *)context)->tx_fault = *outcome;
}

static const struct rig_events events = { on_changed, on_finished, on_tx_fault };

struct config *simulated_config(const char *keys)
{
    struct text file = { 0 };
    struct text error = { 0 };

    text_printf(&file, "[radio test]\nsimulate = yes\n%s\n", keys);
    struct config *config = config_parse("test.conf", file.data, file.length, &error);
    if (!config)
        fail_msg("%s", text_string(&error));
    text_free(&file);
    return config;
}

void control_simulator(struct wire *wire, const char *line)
{
    struct outcome outcome;

    if (!sim_host_control(sim_wire_host(wire), line, &outcome))
        fail_msg("%s: %s", line, outcome.message);
}

void step_before(struct clock *clock, nanos limit, const char *awaited)
{
    if (clock_next_due(clock) > limit)
        fail_msg("gave up waiting for %s", awaited);
    clock_step(clock);
}

struct bench *bench_create(const char *keys)
{
    struct bench *bench = must_alloc(sizeof *bench);

    bench->config = simulated_config(keys);
    const struct radio_config *radio = &bench->config->radios[0];
    bench->wire = sim_wire_create(&bench->clock, radio->name, &radio->wiring, radio->model,
                                  radio->sim_settings);
    bench->rig = rig_create(&bench->clock, radio, bench->wire, &events, bench);
    bench->facts = rig_facts(bench->rig);
    return bench;
}

void bench_destroy(struct bench *bench)
{
    rig_destroy(bench->rig);
    config_destroy(bench->config);
    clock_release(&bench->clock);
    free(bench);
}

void bench_run(struct bench *bench, nanos duration)
{
    clock_run_until(&bench->clock, clock_now(&bench->clock) + duration);
}

nanos bench_await_online(struct bench *bench, bool online)
{
    nanos start = clock_now(&bench->clock);

    while (bench->facts->presence != (online ? RIG_ONLINE : RIG_OFFLINE))
        step_before(&bench->clock, start + PATIENCE, online ? "online" : "offline");
    return clock_now(&bench->clock) - start;
}

enum reason bench_finish(struct bench *bench)
{
    nanos limit = clock_now(&bench->clock) + PATIENCE;

    while (rig_is_busy(bench->rig))
        step_before(&bench->clock, limit, "the job to end");
    return bench->outcome.reason;
}

enum reason bench_do(struct bench *bench, struct job job)
{
    if (job.kind == JOB_UNKEY)
        rig_drop_keys(bench->rig);
    rig_start(bench->rig, &job);
    return bench_finish(bench);
}

enum reason bench_tune(struct bench *bench, freq_t freq)
{
    return bench_do(bench, (struct job){ .kind = JOB_TUNE, .freq = freq });
}

void bench_control(struct bench *bench, const char *line)
{
    control_simulator(bench->wire, line);
}

struct sim_view bench_radio(struct bench *bench)
{
    return sim_host_view(sim_wire_host(bench->wire));
}

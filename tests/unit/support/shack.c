#include "tests/unit/support/shack.h"

#include "tests/unit/support/check.h"

#define PATIENCE (60 * SECONDS)

static struct wire *make_wire(void *context, const struct radio_config *radio)
{
    struct shack *shack = context;

    assert_true(shack->wire_count < SHACK_RADIOS_MAX);
    assert_non_null(radio->sim_settings);
    return shack->wires[shack->wire_count++] = sim_wire_create(
               &shack->clock, radio->name, &radio->wiring, radio->model, radio->sim_settings);
}

static void on_ready(void *context)
{
    ((struct shack *)context)->ready = true;
}

static void on_stopped(void *context)
{
    ((struct shack *)context)->stopped = true;
}

static void start(struct shack *shack)
{
    const struct station_host host = { .clock = &shack->clock,
                                       .disk = &shack->disk->disk,
                                       .make_wire = make_wire,
                                       .ready = on_ready,
                                       .stopped = on_stopped,
                                       .context = shack };

    shack->wire_count = 0;
    shack->ready = shack->stopped = false;
    shack->station = station_create(shack->config, &host);
    shack->subscribers = subscribers_create(shack->station);
    shack_await(shack, PATIENCE, shack->ready);
    shack->own = peer_json(shack);
}

static void shut_down(struct shack *shack)
{
    station_shut_down(shack->station);
    shack_await(shack, PATIENCE, shack->stopped);
}

static void end(struct shack *shack)
{
    peers_free(shack);
    subscribers_destroy(shack->subscribers);
    memory_disk_cut_power(shack->disk);
    station_destroy(shack->station);
}

static struct config *parse(const char *text)
{
    struct text error = { 0 };

    if (!strstr(text, "[radio"))
        return simulated_config(text);
    struct config *config = config_parse("test.conf", text, strlen(text), &error);
    if (!config)
        fail_msg("%s", text_string(&error));
    return config;
}

struct shack *shack_create(const char *text)
{
    struct shack *shack = must_alloc(sizeof *shack);

    shack->config = parse(text);
    shack->disk = memory_disk_create(&shack->clock);
    start(shack);
    return shack;
}

void shack_abandon(struct shack *shack)
{
    end(shack);
    shack->disk->disk.ops->destroy(&shack->disk->disk);
    config_destroy(shack->config);
    clock_release(&shack->clock);
    free(shack);
}

void shack_destroy(struct shack *shack)
{
    shut_down(shack);
    shack_run(shack, 50 * MILLISECONDS); /* for the last line change to arrive */
    for (size_t i = 0; i < shack->wire_count; i++) {
        const char *name = shack->config->radios[i].name;
        struct sim_view view = shack_radio(shack, name);

        if (view.violations > 0)
            fail_msg("%s counted %u violations: %s", name, view.violations, view.last_violation);
        if (view.transmitting)
            fail_msg("%s was left transmitting", name);
    }
    shack_abandon(shack);
}

void shack_restart(struct shack *shack, bool cleanly)
{
    if (cleanly)
        shut_down(shack);
    end(shack);
    start(shack);
}

void shack_run(struct shack *shack, nanos duration)
{
    clock_run_until(&shack->clock, shack_now(shack) + duration);
}

nanos shack_now(struct shack *shack)
{
    return clock_now(&shack->clock);
}

struct wire *shack_wire(struct shack *shack, const char *radio)
{
    for (size_t i = 0; i < shack->wire_count; i++) {
        if (!radio || strcmp(shack->config->radios[i].name, radio) == 0)
            return shack->wires[i];
    }
    fail_msg("no radio is called %s", radio);
}

void shack_control(struct shack *shack, const char *radio, const char *line)
{
    control_simulator(shack_wire(shack, radio), line);
}

struct sim_view shack_radio(struct shack *shack, const char *radio)
{
    return sim_host_view(sim_wire_host(shack_wire(shack, radio)));
}

const cJSON *shack_call(struct shack *shack, const char *method, const char *params)
{
    return peer_call(shack->own, method, params);
}

const cJSON *shack_state(struct shack *shack, const char *radio)
{
    char params[64];

    string_format(params, sizeof params, "'radio':'%s'",
                  radio ? radio : shack->config->radios[0].name);
    return shack_call(shack, "get_state", params);
}

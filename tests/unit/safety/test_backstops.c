/* Guards that a sound driver, or a second guard, would hide the loss of. */
#include "daemon/io/log.h"
#include "daemon/station/sequencer/sequencer.h"
#include "tests/unit/safety/matrix.h"

/* A driver that raises the keying lines whenever it can, and never unkeys by itself. */
struct rogue {
    struct driver_port *port;
};

static int unkeys;

static void *create(struct driver_port *port, const struct driver_setup *setup UNUSED)
{
    struct rogue *rogue = must_alloc(sizeof *rogue);

    rogue->port = port;
    return rogue;
}

static void connected(void *machine)
{
    struct rogue *rogue = machine;

    port_set_lines(&rogue->port->port, KEYING_LINES, KEYING_LINES);
    report_online(rogue->port);
}

static void start(void *machine, const struct job *job)
{
    struct rogue *rogue = machine;

    unkeys += job->kind == JOB_UNKEY;
    port_set_lines(&rogue->port->port, KEYING_LINES, KEYING_LINES);
    report_done(rogue->port);
}

static void ignore_change(void *context UNUSED)
{
}

TEST(a_driver_cannot_key_unasked_and_is_told_to_unkey_at_each_arrival)
{
    static const struct driver driver = { .create = create,
                                          .connected = connected,
                                          .start = start };
    static const struct sequencer_events events = { .changed = ignore_change };
    struct config *config = simulated_config("model = ft757gx\nkey_line = GPIO4");
    struct radio_config *radio = &config->radios[0];
    const struct model *real = radio->model;
    struct model model = *real;
    struct clock clock = { 0 };
    struct sequencer sequencer;
    struct wire *wire = sim_wire_create(&clock, "test", &radio->wiring, real, radio->sim_settings);

    model.driver = &driver;
    radio->model = &model;
    sequencer_init(&sequencer, &clock, radio, wire, &events, NULL);
    for (int arrivals = 1; arrivals <= 2; arrivals++) {
        sim_wire_plug(wire, true);
        clock_run_until(&clock, clock_now(&clock) + SECONDS);
        assert_int_equal(unkeys, arrivals);
        assert_int_equal(wire->ops->read_lines(wire) & KEYING_LINES, 0);
        sim_wire_plug(wire, false);
        clock_run_until(&clock, clock_now(&clock) + SECONDS);
    }
    assert_int_equal(sim_host_view(sim_wire_host(wire)).keyings, 0);
    sequencer_release(&sequencer);
    radio->model = real;
    config_destroy(config);
    clock_release(&clock);
}

TEST(an_inhibited_radio_is_not_keyed_even_for_a_moment)
{
    for (const struct rig_kind *kind = transmitters; kind->keys; kind++) {
        struct shack *shack = shack_create(kind->keys);
        bool has_ptt = shack->config->radios[0].caps.ptt != PTT_NONE;
        char params[32];

        string_format(params, sizeof params, "'hz':%d", kind->hz);
        shack_call(shack, "set_freq", params);
        radio_inhibit(station_radios(shack->station)[0], "the switch is on");
        peer_refused(shack->own, has_ptt ? "set_ptt" : "set_key", "'on':true", "blocked");
        shack_run(shack, SECONDS);
        assert_int_equal(shack_radio(shack, NULL).keyings, 0);
        assert_int_equal(cJSON_GetArraySize(shack_call(shack, "list_transmissions", "")), 0);
        shack_destroy(shack);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_driver_cannot_key_unasked_and_is_told_to_unkey_at_each_arrival),
        cmocka_unit_test(an_inhibited_radio_is_not_keyed_even_for_a_moment),
    };

    log_set_level(LOG_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The simulator must catch a bad driver, so these tests play one. */
#include "backends/ic255a/ic255a.h"
#include "backends/ic255a/wiring.h"
#include "daemon/io/log.h"
#include "daemon/io/sim_host.h"
#include "tests/unit/support/check.h"

struct socket {
    struct clock clock;
    void *settings;
    struct sim_host *host;
    line_mask outputs, inputs;
};

static void on_lines(void *socket, line_mask active)
{
    ((struct socket *)socket)->inputs = active;
}

static struct socket *socket_create(const char *key, const char *value)
{
    static const struct sim_peer peer = { .lines = on_lines };
    const struct settings *table = &ic255a_model.simulator->settings;
    struct socket *socket = must_alloc(sizeof *socket);
    struct outcome outcome;

    socket->settings = settings_create(table);
    assert_true(setting_parse(settings_find(table, key), value, socket->settings, &outcome));
    socket->host =
        sim_host_create(&socket->clock, "test", &ic255a_model, socket->settings, &peer, socket);
    return socket;
}

static struct sim_view socket_destroy(struct socket *socket)
{
    struct sim_view view = sim_host_view(socket->host);

    sim_host_destroy(socket->host);
    clock_release(&socket->clock);
    free(socket->settings);
    free(socket);
    return view;
}

/* A hex digit sets the data, D/d raise and lower DBC, R/r RT, P is PTT. A dot sends the lines and
 * waits 2 ms; a comma waits only 20 microseconds. */
static void play(struct socket *socket, const char *script)
{
    static const char digits[] = "0123456789ABC";
    static const char letters[] = "DRPdrp";
    static const line_mask named[] = { IC255A_DBC, IC255A_RT, LINE_PTT };

    for (; *script; script++) {
        const char *digit = strchr(digits, *script);
        const char *letter = strchr(letters, *script);

        if (digit) {
            socket->outputs &= ~IC255A_DATA_OUT;
            socket->outputs |= (line_mask)(digit - digits) * IC255A_DB1_OUT;
        } else if (letter) {
            line_mask line = named[(letter - letters) % 3];

            socket->outputs =
                letter - letters < 3 ? socket->outputs | line : socket->outputs & ~line;
        } else {
            sim_host_set_lines(socket->host, socket->outputs);
            clock_run_until(&socket->clock, clock_now(&socket->clock) +
                                                (*script == '.' ? 2000 : 20) * MICROSECONDS);
        }
    }
}

#define ADDRESS "CD.d0."
#define ACKED ADDRESS "R.r."
#define WRITE(a, b, c, d) ACKED #a "D.R.rd." #b "D.R.rd." #c "D.R.rd." #d "D.R.rd0."

TEST(lines_that_change_together_are_understood)
{
    struct socket *socket = socket_create("cpu", "fast");

    play(socket, WRITE(7, 3, 6, 0) ACKED "R.");
    assert_int_equal(socket->inputs, IC255A_DV | 7 * IC255A_DB1_IN);
    struct sim_view view = socket_destroy(socket);
    assert_int_equal(view.freq, 147360 * KHZ);
    assert_int_equal(view.tunings, 1);
    assert_int_equal(view.violations, 0);
}

TEST(each_violation_is_counted_and_changes_nothing)
{
    static const char *const cases[][2] = {
        { "CD.d.R.", "contention" },
        { "CD.d0.DR.", "contention" },
        { ADDRESS "R.1.", "contention" },
        { "CD.0.", "before DBC fell" },
        { "CD.d0,R.", "set-up" },
        { ACKED "5D,R.", "set-up" },
        { ACKED "5D.R,6.", "changed while RT" },
        { ACKED "5D.R.6.", "changed while RT" },
        { ACKED "AD.R.", "not decimal" },
        { ACKED "R.r.5D.R.", "mixed" },
        { ADDRESS "R.r,R.", "before DV was released" },
        { ACKED ADDRESS, "new address" },
        { WRITE(3, 7, 9, 5), "out of range" },
        { WRITE(8, 2, 0, 0), "out of range" },
        { WRITE(6, 5, 2, 1), "off the step" },
        { "P." WRITE(6, 5, 2, 0), "while PTT" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct socket *socket = socket_create("retune_keyed", "no");

        play(socket, cases[i][0]);
        struct sim_view view = socket_destroy(socket);
        assert_contains(view.last_violation, cases[i][1]);
        assert_int_equal(view.violations, 1);
        assert_int_equal(view.freq, 145500 * KHZ);
    }
}

TEST(a_missed_or_foreign_address_is_no_violation)
{
    static const char *const cases[][2] = { { "slow", ADDRESS "R." }, { "fast", "BD.d0.R." } };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct socket *socket = socket_create("cpu", cases[i][0]);

        play(socket, cases[i][1]);
        assert_int_equal(socket->inputs, 0);
        assert_int_equal(socket_destroy(socket).violations, 0);
    }
}

TEST(relaxed_times_suit_a_host_that_sees_lines_late)
{
    struct socket *socket = socket_create("fast_setup", "0");

    play(socket, "CD.0,dR.r.6DR.rd.5DR.0,rd.2DR.r.0R.rd.");
    struct sim_view view = socket_destroy(socket);
    assert_string_equal(view.last_violation, "");
    assert_int_equal(view.freq, 146520 * KHZ);
}

TEST(bad_arguments_are_refused)
{
    static const char *const lines[] = {
        "dial 7000000", "dial 145500001", "dial",         "power maybe", "signal-at 145500000",
        "signal-at on", "cpu warp",       "handshake -1", "dv",          "hang 11",
        "garbage C55",  "noise 1",
    };
    struct socket *socket = socket_create("cpu", "fast");
    struct outcome outcome;

    for (size_t i = 0; i < COUNT_OF(lines); i++)
        assert_false(sim_host_control(socket->host, lines[i], &outcome));
    assert_int_equal(socket_destroy(socket).freq, 145500 * KHZ);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_that_change_together_are_understood),
        cmocka_unit_test(each_violation_is_counted_and_changes_nothing),
        cmocka_unit_test(a_missed_or_foreign_address_is_no_violation),
        cmocka_unit_test(relaxed_times_suit_a_host_that_sees_lines_late),
        cmocka_unit_test(bad_arguments_are_refused),
    };

    log_set_level(LOG_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

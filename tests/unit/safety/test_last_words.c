/* What a crash sends takes the radio off the air, whatever exchange it cuts short. */
#include "daemon/io/log.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

static void ignore_bytes(struct wire *wire UNUSED, const uint8_t *bytes UNUSED, size_t count UNUSED)
{
}

static const struct last_words *armed_with;

static void note_arming(struct wire *wire UNUSED, const struct last_words *words)
{
    armed_with = words;
}

/* The wire's own operations, with those that a test wants changed. */
static struct wire_ops tapped;

static struct shack *create_tapped(const char *keys)
{
    struct shack *shack = shack_create(keys);
    struct wire *wire = shack_wire(shack, NULL);

    tapped = *wire->ops;
    tapped.arm = note_arming;
    wire->ops = &tapped;
    armed_with = NULL;
    return shack;
}

/* From here on nothing that the station writes reaches the radio. */
static void crash(struct shack *shack)
{
    void (*write)(struct wire *, const uint8_t *, size_t) = tapped.write;
    const struct last_words *words = armed_with;

    tapped.write = ignore_bytes;
    for (const char *const *piece = words ? words->pieces : NULL; piece && *piece; piece++) {
        shack_run(shack, words->pause);
        write(shack_wire(shack, NULL), (const uint8_t *)*piece, strlen(*piece));
    }
    shack_run(shack, SECONDS);
}

static void check_ftplus(const char *keys, nanos delay, int lost)
{
    struct shack *shack = create_tapped(keys);
    struct sim_view before = shack_radio(shack, NULL);
    char control[16];

    peer_start(shack->own, "set_ptt", "'on':true");
    shack_run(shack, delay);
    string_format(control, sizeof control, "lose %d", lost);
    if (lost > 0)
        shack_control(shack, NULL, control);
    crash(shack);

    struct sim_view after = shack_radio(shack, NULL);
    if (after.transmitting || (lost == 0 && after.violations > 0))
        fail_msg("%s: at %d ms, losing byte %d: %s", keys, (int)(delay / MILLISECONDS), lost,
                 after.last_violation);
    assert_int_equal(after.freq, before.freq);
    assert_int_equal(after.eeprom_writes, before.eeprom_writes);
    shack_abandon(shack);
}

TEST(an_ftplus_is_unkeyed_at_any_moment_and_with_any_one_byte_lost)
{
    static const char *const radios[] = {
        "model = ft757gx\ncat = kenwood\nfirmware = 1.3\nbaud = 1200",
        "model = ft757gx\ncat = kenwood\nfirmware = 1.6\nbaud = 1200",
        "model = ft757gx\ncat = kenwood\nfirmware = 1.3\nbaud = 9600",
        "model = ft757gx\ncat = kenwood\nfirmware = 1.6\nbaud = 115200",
    };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        for (nanos delay = 0; delay < 1200 * MILLISECONDS; delay += 13 * MILLISECONDS)
            check_ftplus(radios[i], delay, 0);
        for (int lost = 1; lost <= 22; lost++)
            check_ftplus(radios[i], 2 * SECONDS, lost);
    }
}

TEST(a_pattern_is_silenced_at_any_moment)
{
    for (nanos delay = 0; delay < 500 * MILLISECONDS; delay += 7 * MILLISECONDS) {
        struct shack *shack = create_tapped("model = fe5680a");

        shack_call(shack, "start_pattern", "'script':'0.1\\n1\\n89X','hz':10140000");
        shack_run(shack, SECONDS + delay);
        crash(shack);
        assert_int_equal(shack_radio(shack, NULL).freq, 0);
        assert_int_equal(shack_radio(shack, NULL).eeprom_writes, 0);
        shack_abandon(shack);
    }
}

TEST(a_steady_output_that_replaces_a_pattern_is_not_armed)
{
    struct shack *shack = create_tapped("model = fe5680a");

    shack_call(shack, "start_pattern", "'script':'9\\n1\\n8','hz':10140000");
    shack_run(shack, SECONDS);
    assert_non_null(armed_with);
    shack_call(shack, "stop", "");
    assert_null(armed_with);
    shack_call(shack, "set_freq", "'hz':10000000");
    assert_null(armed_with);
    shack_destroy(shack);
}

TEST(it_stays_armed_until_the_unkey_is_confirmed)
{
    struct shack *shack = create_tapped("model = ft757gx\ncat = kenwood");

    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "cable off");
    peer_refused(shack->own, "stop", "", "blocked");
    assert_non_null(armed_with);
    shack_control(shack, NULL, "cable on");
    shack_run(shack, 3 * SECONDS);
    assert_null(armed_with);
    shack_abandon(shack);
}

static void stay_quiet(enum log_level level UNUSED, const char *message UNUSED)
{
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ftplus_is_unkeyed_at_any_moment_and_with_any_one_byte_lost),
        cmocka_unit_test(a_pattern_is_silenced_at_any_moment),
        cmocka_unit_test(a_steady_output_that_replaces_a_pattern_is_not_armed),
        cmocka_unit_test(it_stays_armed_until_the_unkey_is_confirmed),
    };

    log_set_sink(stay_quiet);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

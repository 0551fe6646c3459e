/* Each way for a transmission to end, played in each scene. */
#include "tests/unit/safety/matrix.h"

#define SCENES(name)                              \
    static void play_##name(struct scene *scene); \
    TEST(name)                                    \
    {                                             \
        for_each_scene(play_##name);              \
    }                                             \
    static void play_##name(struct scene *scene)

/* A line drops at once. A command waits for the exchange under way, and may need repeating. */
static nanos unkey_time(const struct scene *scene)
{
    return scene->caps->driver_keys ? 500 * MILLISECONDS : 5 * MILLISECONDS;
}

static const char *tx_state(const struct scene *scene)
{
    return json_text_at(shack_state(scene->shack, NULL), "tx.state");
}

static void expect_ready(struct scene *scene, nanos limit)
{
    expect_receive(scene, limit);
    assert_string_equal(tx_state(scene), "ready");
    assert_false(json_bool_at(shack_state(scene->shack, NULL), "ptt"));
}

static void expect_log(struct scene *scene, const char *ending)
{
    const cJSON *log = shack_call(scene->shack, "list_transmissions", "");

    if (scene->activity == CHANGING_OVER && cJSON_GetArraySize(log) == 0)
        return;
    assert_contains(json_text_at(cJSON_GetArrayItem(log, 0), "by"), "json peer2");
    assert_contains(json_text_at(cJSON_GetArrayItem(log, 0), "ended"), ending);
}

SCENES(the_owner_is_killed)
{
    assert_true(scene->owner->watched_closely);
    peer_kill(scene->owner);
    expect_ready(scene, unkey_time(scene));
    expect_log(scene, "connection");
}

SCENES(somebody_sends_stop)
{
    peer_start(scene->shack->own, "stop", "");
    expect_ready(scene, unkey_time(scene));
    assert_false(scene->owner->watched_closely);
}

SCENES(shackd_is_told_to_stop)
{
    struct shack *shack = scene->shack;

    station_shut_down(shack->station);
    shack_await(shack, 6 * SECONDS, shack->stopped);
    expect_receive(scene, 1 * MILLISECONDS);
}

SCENES(a_byte_of_the_unkey_is_lost)
{
    shack_control(scene->shack, NULL, "lose 2");
    peer_start(scene->owner, "set_ptt", "'on':false");
    expect_ready(scene, 2 * unkey_time(scene));
}

SCENES(the_whole_unkey_is_lost)
{
    struct shack *shack = scene->shack;

    shack_control(shack, NULL, "cable off");
    peer_start(scene->owner, "set_ptt", "'on':false");
    shack_run(shack, 10 * SECONDS);
    assert_true(!is_radiating(shack) || json_bool_at(shack_state(shack, NULL), "tx.alarm"));
    shack_control(shack, NULL, "cable on");
    expect_ready(scene, 2 * SECONDS);
}

SCENES(the_adapter_is_pulled_and_comes_back)
{
    struct shack *shack = scene->shack;

    sim_wire_plug(shack_wire(shack, NULL), false);
    shack_run(shack, 500 * MILLISECONDS);
    assert_true(!is_radiating(shack) || json_bool_at(shack_state(shack, NULL), "tx.alarm"));
    assert_string_not_equal(tx_state(scene), "transmitting");
    sim_wire_plug(shack_wire(shack, NULL), true);
    expect_ready(scene, SECONDS);
}

/* Only a radio that answers can be missed. For the others, the time-out is what is left. */
static void interrupt(struct scene *scene, const char *off, const char *on)
{
    struct shack *shack = scene->shack;

    shack_control(shack, NULL, off);
    shack_run(shack, 2500 * MILLISECONDS);
    shack_control(shack, NULL, on);
    if (scene->caps->reads_freq)
        expect_ready(scene, 2 * SECONDS);
    else
        expect_receive(scene, TX_TIMEOUT - 2400 * MILLISECONDS);
}

SCENES(the_cable_is_pulled_at_the_radio_and_comes_back)
{
    interrupt(scene, "cable off", "cable on");
}

SCENES(the_radio_is_switched_off_and_on)
{
    interrupt(scene, "power off", "power on");
}

static void time_out(struct scene *scene)
{
    struct shack *shack = scene->shack;

    expect_receive(scene, scene->began + TX_TIMEOUT + 600 * MILLISECONDS - shack_now(shack));
    assert_string_equal(tx_state(scene), "timed_out");
    if (scene->caps->ptt != PTT_NONE)
        peer_refused(scene->owner, "set_ptt", "'on':true", "blocked");
    if (scene->caps->has_key_line)
        peer_refused(scene->owner, "send_morse", "'text':'E'", "blocked");
}

SCENES(it_times_out_until_the_owner_unkeys)
{
    time_out(scene);
    expect_log(scene, "timed out");
    peer_ask(peer_rigctld(scene->shack, NULL), "T 0\n", 1);
    assert_string_equal(tx_state(scene), "timed_out");
    peer_call(scene->owner, "set_ptt", "'on':false");
    assert_string_equal(tx_state(scene), "ready");
}

SCENES(it_times_out_until_the_owner_leaves)
{
    time_out(scene);
    peer_kill(scene->owner);
    assert_string_equal(tx_state(scene), "ready");
}

SCENES(it_times_out_until_somebody_sends_stop)
{
    time_out(scene);
    shack_call(scene->shack, "stop", "");
    assert_string_equal(tx_state(scene), "ready");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(the_owner_is_killed),
        scene_test(somebody_sends_stop),
        scene_test(shackd_is_told_to_stop),
        scene_test(a_byte_of_the_unkey_is_lost),
        scene_test(the_whole_unkey_is_lost),
        scene_test(the_adapter_is_pulled_and_comes_back),
        scene_test(the_cable_is_pulled_at_the_radio_and_comes_back),
        scene_test(the_radio_is_switched_off_and_on),
        scene_test(it_times_out_until_the_owner_unkeys),
        scene_test(it_times_out_until_the_owner_leaves),
        scene_test(it_times_out_until_somebody_sends_stop),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

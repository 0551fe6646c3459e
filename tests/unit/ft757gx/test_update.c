/* Firmware updates through both bootloaders, as a JSON client runs them. */
#include <inttypes.h>

#include "backends/ft757gx/sim.h"
#include "protocol/image/ftplus.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define START 0x500
#define SMALL 400

static const char *const both_loaders[] = { "cat = kenwood\nsim_cpu = 1.3",
                                            "cat = kenwood\nsim_cpu = 1.6" };

struct trial {
    struct shack *shack;
    struct peer *peer;
    int id;
    char check_flash[24];
};

static struct trial set_up(const char *keys)
{
    char text[300];

    string_format(text, sizeof text,
                  "[radio hf]\nmodel = ft757gx\nsimulate = yes\n%s\n"
                  "[radio other]\nmodel = ft757gx\nsimulate = yes\n",
                  keys);
    struct shack *shack = shack_create(text);
    shack_run(shack, SECONDS);
    return (struct trial){ .shack = shack, .peer = peer_json(shack) };
}

static void request(struct trial *trial, const char *file)
{
    struct text params = { 0 };

    text_add(&params, "'radio':'hf','name':'update_firmware','confirm':true,'args':{'image':'");
    for (; *file; file++) {
        if (*file == '\r' || *file == '\n')
            text_add(&params, *file == '\r' ? "\\r" : "\\n");
        else
            text_add_char(&params, *file);
    }
    text_add(&params, "'}");
    trial->id = peer_start(trial->peer, "run_function", params.data);
    text_free(&params);
}

static void ask_for_update(struct trial *trial, size_t size)
{
    static struct sim model;
    struct text file = { 0 };

    memset(model.flash, 0xFF, sizeof model.flash);
    for (size_t i = 0; i < size; i++)
        model.flash[START + i] = (uint8_t)(i * 31 + i / 7);
    string_format(trial->check_flash, sizeof trial->check_flash, "flash %08" PRIx32,
                  sim_flash_crc(&model));
    hex_write(model.flash + START, size, START, &file);
    request(trial, file.data);
    text_free(&file);
    shack_run(trial->shack, SECONDS);
}

static void control(struct trial *trial, const char *line)
{
    shack_control(trial->shack, "hf", line);
}

static const cJSON *state_of(struct trial *trial)
{
    return shack_state(trial->shack, "hf");
}

static void run_until_writing(struct trial *trial, size_t size)
{
    ask_for_update(trial, size);
    control(trial, "loader");
    for (int i = 0; json_number_at(state_of(trial), "update_percent") < 10; i++) {
        assert_true(i < 400);
        shack_run(trial->shack, 100 * MILLISECONDS);
    }
}

static const cJSON *await_reply(struct trial *trial)
{
    for (int i = 0; i < 400 && !peer_has_reply(trial->peer, trial->id); i++)
        shack_run(trial->shack, SECONDS);
    return peer_reply(trial->peer, trial->id);
}

static void assert_fails(struct trial *trial, const char *reason, const char *words)
{
    const cJSON *reply = await_reply(trial);

    assert_string_equal(json_text_at(reply, "error.data.reason"), reason);
    assert_contains(json_text_at(reply, "error.message"), words);
}

static void assert_works_again(struct trial *trial)
{
    shack_run(trial->shack, 3 * SECONDS);
    shack_call(trial->shack, "set_freq", "'radio':'hf','hz':7030000");
    assert_int_equal(shack_radio(trial->shack, "hf").freq, 7030 * KHZ);
    assert_int_equal(shack_radio(trial->shack, "hf").keyings, 0);
    shack_destroy(trial->shack);
}

static void assert_updates(struct trial *trial)
{
    assert_string_equal(json_text_at(await_reply(trial), "result.update"), "done");
    control(trial, trial->check_flash);
    assert_works_again(trial);
}

TEST(a_full_image_is_written_while_another_radio_carries_on)
{
    for (size_t i = 0; i < COUNT_OF(both_loaders); i++) {
        struct trial trial = set_up(both_loaders[i]);

        run_until_writing(&trial, SIM_FLASH - START);
        assert_string_equal(json_text_at(state_of(&trial), "update_loader"), i ? "0.4" : "1.0");
        assert_contains(peer_refused(trial.peer, "set_ptt", "'radio':'hf','on':true", "offline"),
                        "being updated");
        shack_call(trial.shack, "set_freq", "'radio':'other','hz':3573000");
        assert_updates(&trial);
    }
}

TEST(either_loader_is_found_from_any_cat_mode_and_rate)
{
    static const char *const radios[] = {
        "cat = ftplus\nfirmware = 1.3\nsim_loader = 0.4\nbaud = 115200",
        "cat = ftplus\nsim_loader = 1.0\nbaud = 1200",
        "cat = kenwood\nloader_baud = 4800\nbaud = 19200",
    };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct trial trial = set_up(radios[i]);

        ask_for_update(&trial, SMALL);
        control(&trial, "noise 30");
        shack_run(trial.shack, SECONDS);
        control(&trial, "loader");
        assert_updates(&trial);
    }
}

TEST(a_radio_that_is_not_in_its_loader_is_sent_nothing)
{
    struct trial trial = set_up("cat = ftplus\nfirmware = 1.3");

    ask_for_update(&trial, SMALL);
    control(&trial, "noise 4000");
    control(&trial, "lose 1"); /* it must be the tuning's first byte that goes */
    assert_fails(&trial, "timeout", "PMS held");
    shack_call(trial.shack, "set_freq", "'radio':'hf','hz':7030000");
    assert_int_equal(shack_radio(trial.shack, "hf").tunings, 0);
    shack_call(trial.shack, "run_function", "'radio':'hf','name':'resync','confirm':true");
    assert_int_equal(shack_radio(trial.shack, "hf").freq, 7030 * KHZ);
    shack_abandon(trial.shack);
}

TEST(refused_lines_are_sent_again_but_not_for_ever)
{
    struct trial trial = set_up(both_loaders[0]);

    run_until_writing(&trial, SMALL);
    control(&trial, "refuse 8");
    assert_fails(&trial, "radio_fault", "half written");
    assert_string_equal(json_text_at(state_of(&trial), "update"), "incomplete");
    run_until_writing(&trial, SMALL);
    control(&trial, "refuse 7");
    shack_run(trial.shack, 2 * SECONDS);
    assert_int_equal(json_number_at(state_of(&trial), "update_retries"), 7);
    assert_updates(&trial);
}

/* The image has two data lines. A loader acknowledges a line that has lost its colon, and skips it,
 * which no host can see; those are bytes 33 and 77. */
TEST(no_other_lost_byte_spoils_an_update)
{
    for (int position = 1; position <= 132 + 16; position++) {
        bool outward = position <= 132;
        char fault[24];

        if (position == 33 || position == 77 || (position > 34 && position < 119 && position % 4))
            continue;
        for (size_t i = 0; i < COUNT_OF(both_loaders); i++) {
            struct trial trial = set_up(both_loaders[i]);

            ask_for_update(&trial, 32);
            control(&trial, "loader");
            while (strcmp(json_text_at(state_of(&trial), "update"), "writing") != 0)
                shack_run(trial.shack, 90 * MILLISECONDS);
            string_format(fault, sizeof fault, outward ? "lose %d" : "lose-reply %d",
                          outward ? position : position - 132);
            control(&trial, fault);
            assert_updates(&trial);
        }
    }
}

TEST(a_lost_a_is_sent_again)
{
    struct trial trial = set_up(both_loaders[1]);

    ask_for_update(&trial, SMALL);
    control(&trial, "lose 1");
    control(&trial, "loader");
    assert_updates(&trial);
}

TEST(stop_is_answered_at_once_and_says_what_is_left)
{
    struct trial trial = set_up("cat = ftplus");

    ask_for_update(&trial, SMALL);
    shack_call(trial.shack, "stop", "'radio':'hf'");
    assert_fails(&trial, "cancelled", "unchanged");
    shack_call(trial.shack, "set_freq", "'radio':'hf','hz':3573000");

    run_until_writing(&trial, SMALL);
    nanos asked = shack_now(trial.shack);
    shack_call(trial.shack, "stop", "'radio':'hf'");
    assert_in_range(shack_now(trial.shack) - asked, 0, 150 * MILLISECONDS);
    assert_fails(&trial, "cancelled", "half written");
    assert_contains(peer_refused(trial.peer, "set_freq", "'radio':'hf','hz':7e6", "offline"),
                    "run the update again");
    run_until_writing(&trial, SMALL);
    assert_updates(&trial);
}

TEST(a_lost_cable_adapter_or_supply_ends_it_and_a_second_try_works)
{
    for (size_t i = 0; i < COUNT_OF(both_loaders); i++) {
        struct trial trial = set_up(both_loaders[i]);

        run_until_writing(&trial, SMALL);
        control(&trial, "cable off");
        assert_fails(&trial, "timeout", "stopped answering");
        control(&trial, "cable on");

        run_until_writing(&trial, SMALL);
        sim_wire_plug(shack_wire(trial.shack, "hf"), false);
        assert_fails(&trial, "offline", "unplugged");
        sim_wire_plug(shack_wire(trial.shack, "hf"), true);
        shack_run(trial.shack, SECONDS);
        assert_string_equal(json_text_at(state_of(&trial), "update"), "incomplete");

        run_until_writing(&trial, SMALL);
        control(&trial, "loader");
        assert_fails(&trial, "radio_fault", "restarted");

        run_until_writing(&trial, SMALL);
        assert_updates(&trial);
    }
}

TEST(it_outlives_its_client)
{
    struct trial trial = set_up(both_loaders[0]);

    run_until_writing(&trial, SMALL);
    peer_kill(trial.peer);
    shack_run(trial.shack, 10 * SECONDS);
    assert_string_equal(json_text_at(state_of(&trial), "update"), "done");
    control(&trial, trial.check_flash);
    assert_works_again(&trial);
}

TEST(a_bad_image_is_refused_with_the_radio_untouched)
{
    static const char *const cases[][2] = {
        { ":0205000001EF09\n:0204FE000102F9\n:00000001FF", "line 2: address 0x04FE would overwr" },
        { ":0205000001EF08\n:00000001FF", "line 1: the checksum" },
        { ":0205000001EF09\n", "cut short" },
        { ":0205000001EF09\n:027FFF0001027D\n:00000001FF", "another chip" },
        { ":0206000001EF08\n:00000001FF", "no code at 0x0500" },
        { ":00000001FF", "no code at 0x0500" },
    };
    struct trial trial = set_up(both_loaders[0]);

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        request(&trial, cases[i][0]);
        assert_fails(&trial, "invalid", cases[i][1]);
        assert_false(cJSON_HasObjectItem(state_of(&trial), "update"));
    }
    assert_works_again(&trial);
}

TEST(the_loader_gets_plain_short_records)
{
    static const char file[] = ":020000020050ac\n"
                               ":11000000000102030405060708090a0b0c0d0e0f1067\n"
                               ":020000040030CA\n:020000000022DC\n:00000001FF\n;PIC18F452\n";
    struct text lines = { 0 };
    struct outcome outcome;

    assert_true(ftplus_image_lines(file, strlen(file), &lines, &outcome));
    assert_string_equal(lines.data, ":020000040000FA\r:020000040000FA\r"
                                    ":10050000000102030405060708090A0B0C0D0E0F73\r:0105100010DA\r"
                                    ":020000040030CA\r:020000000022DC\r:00000001FF\r");
    text_free(&lines);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_image_is_written_while_another_radio_carries_on),
        cmocka_unit_test(either_loader_is_found_from_any_cat_mode_and_rate),
        cmocka_unit_test(a_radio_that_is_not_in_its_loader_is_sent_nothing),
        cmocka_unit_test(refused_lines_are_sent_again_but_not_for_ever),
        cmocka_unit_test(no_other_lost_byte_spoils_an_update),
        cmocka_unit_test(a_lost_a_is_sent_again),
        cmocka_unit_test(stop_is_answered_at_once_and_says_what_is_left),
        cmocka_unit_test(a_lost_cable_adapter_or_supply_ends_it_and_a_second_try_works),
        cmocka_unit_test(it_outlives_its_client),
        cmocka_unit_test(a_bad_image_is_refused_with_the_radio_untouched),
        cmocka_unit_test(the_loader_gets_plain_short_records),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

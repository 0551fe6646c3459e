/* The TS-2000's commands, as a program on the virtual serial port sees them. */
#include "tests/unit/station/fixture.h"

/* All that comes within a second. */
static const char *ask(struct peer *peer, const char *request)
{
    text_clear(&peer->received);
    peer_send(peer, request);
    shack_run(peer->shack, SECONDS);
    return text_string(&peer->received);
}

#define assert_answers(peer, request, reply) assert_string_equal(ask(peer, request), reply)

TEST(it_answers_as_a_ts2000)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_kenwood(shack);

    assert_answers(peer, ";ID;\r\nps;AI0;AI;SA;SM0;", "ID019;PS1;AI0;SA0000000        ;SM00000;");
    assert_answers(peer, "FA00014074000;MD2;I", "");
    assert_answers(peer, "F;", "IF00014074000     +000000000020000000;");
    assert_answers(peer, "RT1;RD00120;MD3;IF;RC;RT0;", "IF00014074000     -012010000030000000;");
    assert_answers(peer, "UP;UP;DN;FA;", "FA00014074010;");
    shack_destroy(shack);
}

TEST(bad_commands_are_unknown_and_refused_ones_say_so)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_kenwood(shack);
    char noise[200] = "";

    assert_answers(peer, "ZZ;F;FA7030000;FA0000703000x;MD8;FR2;TX7;IF1;", "?;?;?;?;?;?;?;?;");
    assert_answers(peer, "FA00050100000;ID;FA99999999999;PS0;AI2;", "N;ID019;N;N;N;");
    memset(noise, 'x', sizeof noise - 1);
    ask(peer, noise);
    assert_answers(peer, "TX;ID;", "?;ID019;");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    assert_answers(peer, "FA00009000000;TX;ID;", "N;ID019;");
    peer->session->client.grant = NULL;
    assert_answers(peer, "FA;", "N;");
    shack_destroy(shack);
}

TEST(every_form_of_tx_keys_and_only_the_owner_unkeys)
{
    static const char *const forms[] = { "TX;", "TX0;", "TX1;" };
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_kenwood(shack);

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        ask(peer, forms[i]);
        assert_true(on_air(shack));
        ask(peer, "RX;");
        assert_false(on_air(shack));
    }
    keyed_by_rigctld(shack);
    assert_answers(peer, "RX;TX;", "N;");
    assert_true(on_air(shack));
    shack_destroy(shack);
}

TEST(split_transmits_on_the_other_vfo)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_kenwood(shack);

    assert_answers(peer, "FA00007030000;FB00007035000;FR0;FT1;FR;FT;", "FR0;FT1;");
    assert_answers(peer, "TX;IF;", "IF00007035000     +000000000121010000;");
    assert_int_equal(radio_hz(shack), 7035000);
    assert_answers(peer, "RX;FR1;FT1;", "");
    assert_answers(peer, "IF;", "IF00007035000     +000000000021000000;");
    assert_false(state_bool(shack, "split"));
    assert_answers(peer, "FR0;FT0;FT;", "FT0;");
    assert_int_equal(radio_hz(shack), 7030000);
    shack_destroy(shack);
}

TEST(looking_at_the_other_vfo_does_not_move_the_radio)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_kenwood(shack);

    assert_answers(peer, "FB00007035000;FR1;FT1;MD3;MD;FR0;FT0;MD;", "MD3;MD2;");
    assert_answers(peer, "FR0;FT1;FR1;FT0;MD;FR0;FT1;FR;FT;", "MD3;FR0;FT1;");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);

    assert_answers(peer, "FR1;FT0;", "");
    assert_answers(peer, "FR;FT;", "FR1;FT0;");
    assert_int_equal(radio_hz(shack), 7035000);
    shack_destroy(shack);
}

TEST(a_slow_radio_gets_the_newest_tuning_and_reads_do_not_wait_for_it)
{
    struct shack *shack = shack_create(STOCK);
    struct peer *peer = peer_kenwood(shack);

    peer_send(peer, "FA00007001000;FA00007002000;FA00007003000;FA;");
    shack_run(shack, 150 * MILLISECONDS);
    assert_string_equal(text_string(&peer->received), "FA00007003000;");
    shack_run(shack, 2 * SECONDS);
    assert_int_equal(radio_hz(shack), 7003000);
    assert_int_equal(shack_radio(shack, NULL).tunings, 2);
    shack_destroy(shack);
}

TEST(an_unkey_cancels_a_change_over)
{
    struct shack *shack = shack_create(SPY);
    struct peer *peer = peer_kenwood(shack);

    ask(peer, "FA00007030000;");
    assert_answers(peer, "TX;ID;RX;", "ID019;");
    shack_run(shack, 10 * SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(a_mode_that_the_radio_lacks_stays_with_the_program)
{
    struct shack *shack = shack_create(ICOM);

    assert_answers(peer_kenwood(shack), "MD;MD2;MD;", "MD4;MD2;");
    assert_string_equal(state_text(shack, "mode"), "FM");
    shack_destroy(shack);
}

TEST(padded_text_is_sent_as_morse)
{
    struct shack *shack = shack_create(KENWOOD "key_line = GPIO1\n");
    struct peer *peer = peer_kenwood(shack);

    assert_answers(peer, "KS020;KS;KY;KY TEST                    ;", "KS020;KY0;");
    assert_tx(shack, "transmitting");
    shack_run(shack, 3 * SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_answers_as_a_ts2000),
        cmocka_unit_test(bad_commands_are_unknown_and_refused_ones_say_so),
        cmocka_unit_test(every_form_of_tx_keys_and_only_the_owner_unkeys),
        cmocka_unit_test(split_transmits_on_the_other_vfo),
        cmocka_unit_test(looking_at_the_other_vfo_does_not_move_the_radio),
        cmocka_unit_test(a_slow_radio_gets_the_newest_tuning_and_reads_do_not_wait_for_it),
        cmocka_unit_test(an_unkey_cancels_a_change_over),
        cmocka_unit_test(a_mode_that_the_radio_lacks_stays_with_the_program),
        cmocka_unit_test(padded_text_is_sent_as_morse),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

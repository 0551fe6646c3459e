/* Text to signs, and signs to times. */
#include "daemon/station/keyer/rhythm.h"
#include "tests/unit/support/check.h"

static void assert_sign(const char *text, const char *elements)
{
    struct morse_sign sign;
    struct outcome outcome;

    assert_int_equal(morse_read(text, &sign, &outcome), strlen(text));
    assert_string_equal(sign.elements, elements);
}

static void assert_refused(const char *text, const char *words)
{
    struct outcome outcome;

    assert_false(morse_check(text, &outcome));
    assert_contains(outcome.message, words);
}

TEST(every_letter_is_where_the_morse_tree_has_it)
{
    static const char tree[] = "..ETIANMSURWDKGOHVF.L.PJBXCYZQ..54.3...2.......16.......7...8.90";

    for (unsigned node = 2; tree[node]; node++) {
        char elements[8] = { 0 };
        size_t count = 0;

        for (int bit = 30 - __builtin_clz(node); bit >= 0; bit--)
            elements[count++] = node >> bit & 1 ? '-' : '.';
        if (tree[node] == '.')
            continue;
        assert_sign((char[]){ tree[node], 0 }, elements);
        assert_sign((char[]){ (char)(tree[node] | 0x20), 0 }, elements);
    }
}

TEST(prosigns_accents_and_line_ends_are_read)
{
    assert_sign("<SK>", "...-.-");
    assert_sign("<sos>", "...---...");
    assert_sign("é", "..-..");
    assert_sign("’", ".----.");
    assert_sign("\r\n", "");
}

TEST(what_has_no_morse_is_named_with_its_place)
{
    assert_refused("Ä #", "\"#\" has no Morse (character 3)");
    assert_refused("5€", "\"€\" has no Morse (character 2)");
    assert_refused("A\xC3", "0xC3");
    assert_refused("<SK", "prosign");
    assert_refused("<>", "prosign");
    assert_refused("<00000>", "at most 24");
}

TEST(a_slow_radio_has_a_lower_top_speed)
{
    struct caps caps = { .has_key_line = true };

    assert_int_equal(morse_max_wpm(&caps), 50);
    caps.shortest_element = 35 * MILLISECONDS;
    assert_int_equal(morse_max_wpm(&caps), 34);
    caps.has_key_line = false;
    assert_int_equal(morse_max_wpm(&caps), 0);
}

TEST(a_day_of_paris_ends_on_time_though_every_edge_is_late)
{
    struct backlog backlog = { 0 };
    struct rhythm rhythm;

    rhythm_start(&rhythm, 0, 13);
    for (int word = 0; word < 13 * 60 * 24; word++) {
        backlog_add(&backlog, "PARIS ", 13);
        while (backlog.text.length > 0)
            rhythm_step(&rhythm, &backlog, rhythm_due(&rhythm) + 7 * MILLISECONDS);
    }
    assert_int_equal(rhythm_due(&rhythm), 86400 * SECONDS);
    backlog_free(&backlog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_letter_is_where_the_morse_tree_has_it),
        cmocka_unit_test(prosigns_accents_and_line_ends_are_read),
        cmocka_unit_test(what_has_no_morse_is_named_with_its_place),
        cmocka_unit_test(a_slow_radio_has_a_lower_top_speed),
        cmocka_unit_test(a_day_of_paris_ends_on_time_though_every_edge_is_late),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

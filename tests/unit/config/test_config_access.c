/* The [access] sections. */
#include "tests/unit/config/fixture.h"

#define RULE SERIAL_RADIO "[access lan]\n"
#define RIGHTS RULE "from = any\nrights = "

TEST(rules_print_as_a_file_that_reads_back_the_same)
{
    static const char file[] = "[Access home LAN]\nfrom = 192.168.1.0/24, FD00:0::/8 localhost\n"
                               "Rights = View, tune HF:transmit,admin\n"
                               "[access tokens]\nfrom = any\ncleartext = on\n" SERIAL_RADIO;
    char *once = printed(file, sizeof file - 1);
    char *twice = printed(once, strlen(once));

    assert_contains(once, "[access home LAN]\nfrom = 192.168.1.0/24 fd00::/8 127.0.0.0/8 ::1\n"
                          "rights = view,tune HF:transmit,admin\ncleartext = no\n");
    assert_contains(once, "from = 0.0.0.0/0 ::/0\nrights = none\ncleartext = yes\n");
    assert_string_equal(once, twice);
    free(once);
    free(twice);
}

TEST(a_bad_range_is_named)
{
    assert_mistake(RULE, 4, "needs its addresses");
    assert_mistake(RULE "from = shack.example\n", 5, "no numeric address");
    assert_mistake(RULE "from = 192.168.1.*\n", 5, "such as 192.168.1.0/24");
    assert_mistake(RULE "from = 192.168.1.7/24\n", 5, "write 192.168.1.0/24");
    assert_mistake(RULE "from = 10.0.0.0/33\n", 5, "0 to 32 bits");
    assert_mistake(RULE "from = 0.0.0.0/\n", 5, "0 to 32 bits");
    assert_mistake(RULE "from = any\n[access b]\nfrom = ::/0\n", 7, "used twice");
}

TEST(rights_that_could_be_misread_are_refused)
{
    assert_mistake(RIGHTS "hf:tune, transmit\n", 6, "for hf or for every radio?");
    assert_mistake(RIGHTS "hf: tune\n", 6, "hf:tune,transmit");
    assert_mistake(RIGHTS "all hf:none\n", 6, "only add up");
    assert_mistake(RIGHTS "transmitt\n", 6, "did you mean \"transmit\"");
    assert_mistake(RIGHTS "uhf:view\n", 6, "no [radio uhf]");
    assert_mistake(RIGHTS "\n", 6, "name some rights");
}

TEST(a_section_needs_a_name_and_its_own_keys)
{
    assert_mistake(SERIAL_RADIO "[access]\nfrom = any\n", 4, "[access lan]");
    assert_mistake(SERIAL_RADIO "[acces lan]\nfrom = any\n", 4, "did you mean [access lan]?");
    assert_mistake(RULE "from = any\nright = view\n", 6, "rights");
}

TEST(a_rule_for_loopback_does_not_open_the_network)
{
    assert_mistake(RULE "from = localhost\n[daemon]\nlisten = ::\n", 7, "no rule says");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_print_as_a_file_that_reads_back_the_same),
        cmocka_unit_test(a_bad_range_is_named),
        cmocka_unit_test(rights_that_could_be_misread_are_refused),
        cmocka_unit_test(a_section_needs_a_name_and_its_own_keys),
        cmocka_unit_test(a_rule_for_loopback_does_not_open_the_network),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

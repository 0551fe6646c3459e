#include "protocol/bands.h"
#include "tests/unit/support/check.h"

static void assert_reads(const char *text, int region, const char *expected)
{
    struct bands bands = { 0 };
    struct outcome outcome;
    struct text out = { 0 };

    if (!bands_parse(text, region, &bands, &outcome))
        fail_msg("%s", outcome.message);
    bands_print(&bands, &out);
    assert_string_equal(text_string(&out), expected);
    text_free(&out);
}

static void assert_refused(const char *text, const char *cause)
{
    struct bands bands = { 0 };
    struct outcome outcome = outcome_ok;

    assert_false(bands_parse(text, 2, &bands, &outcome));
    assert_contains(outcome.message, cause);
    assert_int_equal(bands.count, 0);
}

TEST(edges_are_inside_a_band)
{
    struct bands bands = bands_amateur(1);

    assert_true(bands_contain(&bands, 7000 * KHZ));
    assert_true(bands_contain(&bands, 7200 * KHZ));
    assert_false(bands_contain(&bands, 7000 * KHZ - 1));
    assert_false(bands_contain(&bands, 7200 * KHZ + 1));
}

TEST(a_name_takes_the_regions_edges)
{
    assert_reads("80m", 1, "3500k-3800k");
    assert_reads("40m", 3, "7000k-7200k");
    assert_reads("80M", 3, "3500k-3900k");
    assert_reads("80 m,4m", 0, "3500k-4000k 70000k-70500k");
}

TEST(ranges_are_sorted_and_joined)
{
    assert_reads("14.0-14.1 MHz, 7,0M \u2013 7,1M", 0, "7000k-7100k 14000k-14100k");
    assert_reads("14300 kHz to 14400 kHz 20m", 0, "14000k-14400k");
    assert_reads("1M-2M 3M-4M 5M-6M 1500000-3500000", 0, "1000k-4000k 5000k-6000k");
}

TEST(ranges_that_only_touch_share_nothing)
{
    struct bands amateur = bands_amateur(1);
    struct bands radio = { 2, { { 2 * MHZ, 3600 * KHZ }, { 7 * MHZ, 7 * MHZ } } };
    struct bands both = bands_intersect(&amateur, &radio);
    struct text out = { 0 };

    bands_print(&both, &out);
    assert_string_equal(text_string(&out), "3500k-3600k 7000k-7000k");
    text_free(&out);
}

TEST(doubtful_lists_are_refused)
{
    assert_refused("10m-80m", "list each band");
    assert_refused("14000-14350", "needs a unit");
    assert_refused("14350k-14000k", "backwards");
    assert_refused("14,000k-14,350k", "ambiguous");
    assert_refused("20m 14000k-", "no upper edge");
    assert_refused("20m 11m", "neither a band");
    assert_refused("20m !", "neither a band");
    assert_refused("all", "or any, or none");
    assert_refused("4m", "region 2 has no 4m");
}

TEST(there_is_a_limit)
{
    struct text list = { 0 };

    for (int i = 1; i <= BANDS_MAX + 1; i++)
        text_printf(&list, "%d.1M-%d.2M ", i, i);
    assert_refused(text_string(&list), "more than 28 ranges");
    text_free(&list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_are_inside_a_band),
        cmocka_unit_test(a_name_takes_the_regions_edges),
        cmocka_unit_test(ranges_are_sorted_and_joined),
        cmocka_unit_test(ranges_that_only_touch_share_nothing),
        cmocka_unit_test(doubtful_lists_are_refused),
        cmocka_unit_test(there_is_a_limit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

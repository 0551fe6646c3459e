/* One WSPR message, as the simulated unit gets it. The unit logs each word and its time, which here
 * is also the time of day; tests/desktop/test_wsprd.py turns that log into sound for wsprd. */
#include "daemon/io/log.h"
#include "protocol/pattern/wspr.h"
#include "tests/unit/pattern/fixture.h"

TEST(every_symbol_has_its_tone_and_then_the_output_is_off)
{
    struct shack *shack = shack_create(RUBIDIUM "sim_log_words = yes\n");
    uint8_t symbols[WSPR_SYMBOLS];
    struct outcome outcome;

    log_set_level(LOG_INFO);
    assert_true(wspr_encode("K1ABC", "FN42", 37, symbols, &outcome));
    shack_call(shack, "start_wspr", WSPR_MESSAGE ",'once':true");
    await_word(shack, 2 * WSPR_SLOT);
    for (size_t i = 0; i < WSPR_SYMBOLS; i++) {
        assert_output(shack, 10140200 * HZ + (2 * symbols[i] - 3) * (12000 * HZ) / 16384);
        shack_run(shack, WSPR_SYMBOL_TIME);
    }
    assert_output(shack, 0);
    assert_false(has_pattern(shack));
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_symbol_has_its_tone_and_then_the_output_is_off),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

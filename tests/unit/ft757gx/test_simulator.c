/* The simulator's quirks, with the test in the computer's place. */
#include "backends/ft757gx/ft757gx.h"
#include "daemon/io/sim_host.h"
#include "tests/unit/support/check.h"

struct quirk {
    const char *name;
    const char *cpu, *cat;
    /* "!" begins a control, "#" a frame in hex, and "^" text that the next step follows closely. */
    const char *steps[8];
    const char *replies; /* all of them, joined */
    int khz;
    unsigned keyings, violations;
};

static const struct quirk quirks[] = {
    { "status",
      "1.3",
      "kenwood",
      { "MD3;", "IF;" },
      "IF00014074000000000000000000030000000;",
      14074,
      0,
      0 },
    { "unknown commands get silence",
      "1.3",
      "kenwood",
      { "PS;", "if;", "\nIF;", "SP1;", "TX1;" },
      "",
      14074,
      0,
      0 },
    { "FB sets the active VFO",
      "1.3",
      "kenwood",
      { "FB00003600000;" },
      "FB00014074000;",
      3600,
      0,
      0 },
    { "FB sets VFO B", "1.6", "kenwood", { "FB00003600000;" }, "FB00003600000;", 14074, 0, 0 },
    { "FA misses the dial",
      "1.3",
      "kenwood",
      { "!dial 14200000", "FA;" },
      "FA00014074000;",
      14200,
      0,
      0 },
    { "FN loses the dial",
      "1.3",
      "kenwood",
      { "!dial 14200000", "FN1;", "FN0;" },
      "",
      14074,
      0,
      0 },
    { "FN keeps the dial",
      "1.6",
      "kenwood",
      { "!dial 14200000", "FN1;", "FN0;" },
      "",
      14200,
      0,
      0 },
    { "IF holds VFO A",
      "1.6",
      "kenwood",
      { "FN1;", "!dial 3600000", "IF;", "FA;" },
      "IF00014074000000000000000000011010000;FA00003600000;",
      3600,
      0,
      0 },
    { "FR has a digit", "1.3", "kenwood", { "FR1;" }, "FR1;", 14074, 0, 0 },
    { "FR has none", "1.6", "kenwood", { "FR;", "FR1;" }, "FR`;FRa;", 14074, 0, 0 },
    { "clamps", "1.3", "kenwood", { "FA00000200000;" }, "FA00000500000;", 500, 0, 1 },
    { "stays put", "1.6", "kenwood", { "FA00040000000;" }, "FA00014074000;", 14074, 0, 1 },
    { "ID needs IE", "1.3", "kenwood", { "ID;", "IE1;", "ID;" }, "ID006;", 14074, 0, 0 },
    { "MD cuts the status",
      "1.6",
      "kenwood",
      { "MD3;", "MD;", "IF;" },
      "IF000140740000000000000000000;",
      14074,
      0,
      1 },
    { "an old terminator counts",
      "1.6",
      "kenwood",
      { "FA00003600000;", "FA0002800000;" },
      "FA00003600000;FA00028000000;",
      28000,
      0,
      0 },
    { "a short command is ignored", "1.3", "kenwood", { "FA0002800000;" }, "", 14074, 0, 0 },
    { "a bare terminator keys", "1.3", "kenwood", { "TX", ";" }, "", 14074, 1, 0 },
    { "filler does not", "1.6", "kenwood", { "TX", "ZZZZZZZZZZZZZZ;", ";" }, "", 14074, 0, 0 },
    { "a retune breaks PTT",
      "1.6",
      "kenwood",
      { "TX;", "FA00014100000;" },
      "FA00014100000;",
      14100,
      2,
      1 },
    { "chatter", "1.6", "kenwood", { "!wideband off", "TX;", "RX;" }, "", 14074, 10, 0 },
    { "no queue", "1.6", "kenwood", { "FA;FB;" }, "FA00014074000;", 14074, 0, 3 },
    { "too soon", "1.3", "kenwood", { "^RX;", "FR;" }, "FR0;", 14074, 0, 1 },
    { "overflow", "1.3", "kenwood", { "ZZZZZZZZZZZZZZZZZZZZZZZZZZZZZZZ;" }, "", 14074, 0, 1 },
    { "a scan keeps the first",
      "1.6",
      "kenwood",
      { "!key pms", "FA;", "FR;", "!key pms" },
      "FA00014074000;",
      14074,
      0,
      0 },
    { "a scan keeps the last",
      "1.3",
      "kenwood",
      { "!key pms", "FA;", "FR;", "!key pms" },
      "FR0;",
      14074,
      0,
      0 },
    { "starts keyed", "1.3", "kenwood", { "!ram ff", "!power off", "!power on" }, "", 14074, 1, 0 },
    { "starts half deaf",
      "1.3",
      "kenwood",
      { "!ram 00", "!power off", "!power on", "FR1;", "FR;" },
      "FR0;",
      14074,
      0,
      0 },
    { "loses the second command",
      "1.6",
      "kenwood",
      { "!power off", "!power on", "FR;", "FA;", "FT;" },
      "FTCFG;FR`;FT`;",
      14074,
      0,
      0 },
    { "back to frames", "1.6", "kenwood", { "2E0;", "#000036000A" }, "2E0;", 3600, 0, 0 },
    { "stock tuning", "stock", "yaesu", { "#005042010A" }, "", 14250, 0, 0 },
    { "stock has no extras", "stock", "yaesu", { "#036000000F" }, "", 14074, 0, 1 },
    { "highest byte first", "1.6", "yaesu", { "#036000000F" }, "", 3600, 0, 0 },
    { "wraps", "1.3", "yaesu", { "#000000040A" }, "", 500, 0, 1 },
    { "stores a channel",
      "1.3",
      "yaesu",
      { "#00003600E1", "#0000000002", "#0000000007" },
      "",
      3600,
      0,
      0 },
    { "swaps a stale memory",
      "1.6",
      "yaesu",
      { "#000036000A", "#0000000003", "#000000000B" },
      "",
      14074,
      0,
      0 },
    { "CB mode is deaf", "1.3", "yaesu", { "#00000000FD", "#000036000A" }, "", 27185, 0, 0 },
    { "a lost byte shifts frames",
      "1.3",
      "yaesu",
      { "#0036000A", "#000036000A" },
      "",
      14074,
      0,
      0 },
};

static void on_bytes(void *replies, const uint8_t *bytes, size_t count)
{
    text_add_bytes(replies, bytes, count);
}

static void run_for(struct clock *clock, nanos duration)
{
    clock_run_until(clock, clock_now(clock) + duration);
}

static void run_step(struct sim_host *host, struct clock *clock, const char *step)
{
    struct outcome outcome;
    bool hasty = step[0] == '^';

    if (step[0] == '!') {
        assert_true(sim_host_control(host, step + 1, &outcome));
    } else if (step[0] == '#') {
        for (const char *hex = step + 1; *hex; hex += 2) {
            uint8_t byte = (uint8_t)strtol((char[]){ hex[0], hex[1], '\0' }, NULL, 16);

            sim_host_send(host, 0, &byte, 1);
            run_for(clock, 50 * MILLISECONDS);
        }
    } else {
        sim_host_send(host, 0, (const uint8_t *)step + hasty, strlen(step + hasty));
    }
    run_for(clock, (hasty ? 20 : 1050) * MILLISECONDS);
}

static void check_quirk(void **state)
{
    static const struct sim_peer peer = { .bytes = on_bytes };
    const struct quirk *quirk = *state;
    const struct settings *table = &ft757gx_model.simulator->settings;
    void *settings = settings_create(table);
    struct clock clock = { 0 };
    struct text replies = { 0 };
    struct outcome outcome;

    assert_true(setting_parse(settings_find(table, "cpu"), quirk->cpu, settings, &outcome));
    assert_true(setting_parse(settings_find(table, "cat"), quirk->cat, settings, &outcome));
    struct sim_host *host =
        sim_host_create(&clock, "test", &ft757gx_model, settings, &peer, &replies);
    for (const char *const *step = quirk->steps; *step; step++)
        run_step(host, &clock, *step);

    struct sim_view view = sim_host_view(host);
    assert_string_equal(text_string(&replies), quirk->replies);
    assert_int_equal(view.freq, quirk->khz * KHZ);
    assert_int_equal(view.keyings, quirk->keyings);
    assert_int_equal(view.violations, quirk->violations);
    sim_host_destroy(host);
    clock_release(&clock);
    text_free(&replies);
    free(settings);
}

int main(void)
{
    struct CMUnitTest tests[COUNT_OF(quirks)];

    for (size_t i = 0; i < COUNT_OF(quirks); i++)
        tests[i] = (struct CMUnitTest){ .name = quirks[i].name,
                                        .test_func = check_quirk,
                                        .initial_state = (void *)&quirks[i] };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

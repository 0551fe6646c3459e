#include "tests/unit/ft757gx/fixture.h"

#include <stdio.h>

#include "backends/ft757gx/options.h"

struct bench *ready_bench(const char *format, ...)
{
    char keys[200] = "model = ft757gx\n";
    size_t length = strlen(keys);
    va_list args;

    va_start(args, format);
    vsnprintf(keys + length, sizeof keys - length, format, args);
    va_end(args);
    struct bench *bench = bench_create(keys);
    assert_in_range(bench_await_online(bench, true), 0, 2 * SECONDS);
    bench_run(bench, 2 * SECONDS);
    return bench;
}

void for_each_ftplus(const char *cat, void (*check)(struct bench *bench))
{
    for (const char *const *baud = ft757_bauds; *baud; baud++) {
        for (int minor = 3; minor <= 6; minor += 3) {
            struct bench *bench =
                ready_bench("cat = %s\nbaud = %s\nsim_cpu = 1.%d", cat, *baud, minor);

            check(bench);
            bench_destroy(bench);
        }
    }
}

void lose_byte(struct bench *bench, const char *control, int position)
{
    char line[32];

    string_format(line, sizeof line, "%s %d", control, position);
    bench_control(bench, line);
}

void tune_and_check(struct bench *bench, freq_t freq)
{
    if (bench_tune(bench, freq) != REASON_OK)
        fail_msg("%s", bench->outcome.message);
    assert_int_equal(bench_radio(bench).freq, freq);
    assert_int_equal(bench->facts->freq, freq);
}

void assert_no_violations(struct bench *bench)
{
    struct sim_view view = bench_radio(bench);

    assert_string_equal(view.last_violation, "");
}

const char *detail_text(const struct bench *bench, const char *name)
{
    const struct value *value = details_get(&bench->facts->details, name);

    return value ? value->text : "";
}

uint32_t next_random(uint32_t *seed, uint32_t limit)
{
    *seed = *seed * 1103515245U + 12345U;
    return (*seed >> 8) % limit;
}

freq_t random_freq(uint32_t *seed)
{
    return 500 * KHZ + (freq_t)next_random(seed, 2950000) * 10 * HZ;
}

/* What the tests of both drivers share. */
#pragma once

#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define START_FREQ (14074 * KHZ)

/* A bench whose radio is online and idle. The text holds its further keys. */
struct bench *ready_bench(const char *format, ...) PRINTF_LIKE(1);

/* Runs `check` on a new bench for each FTPLUS version at each rate. */
void for_each_ftplus(const char *cat, void (*check)(struct bench *bench));

void lose_byte(struct bench *bench, const char *control, int position);
void tune_and_check(struct bench *bench, freq_t freq);
void assert_no_violations(struct bench *bench);
const char *detail_text(const struct bench *bench, const char *name);

uint32_t next_random(uint32_t *seed, uint32_t limit);
freq_t random_freq(uint32_t *seed);

/* What the scanner's tests share. */
#pragma once

#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define VHF "model = ic255a"
#define FTPLUS(cpu) "model = ft757gx\ncat = kenwood\nsim_cpu = " cpu "\n"
#define HOME 144800000
#define A 145500000
#define B 145525000
#define C 145550000
#define ABC "'channels':[145500000,145525000,145550000]"

/* An IC-255A on HOME. */
struct shack *vhf_at_home(void);

/* Where the simulator really is. */
int64_t real_hz(struct shack *shack);

/* Runs until the simulator has been tuned once more, and says where to. */
int64_t next_hz(struct shack *shack);

/* "off" if there is no scan. */
const char *scan_state(struct shack *shack);

/* Scans A, B and C, and runs until the radio has got to B: in passing, or held by a signal. */
void scan_to_b(struct shack *shack, bool signal);

#define assert_visits(shack, ...)                          \
    do {                                                   \
        const int64_t wanted_[] = { __VA_ARGS__ };         \
        for (size_t i_ = 0; i_ < COUNT_OF(wanted_); i_++)  \
            assert_int_equal(next_hz(shack), wanted_[i_]); \
    } while (0)

/* ticker MILLISECONDS COUNT: a bare timerfd loop. Prints when it woke for each tick, in ns. */
#include <inttypes.h>
#include <stdio.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "tests/bench/tools.h"

int main(int argc, char **argv)
{
    require(argc == 3, "usage");
    struct timespec period = { 0, number(argv[1]) * 1000000L };
    int fd = timerfd_create(CLOCK_MONOTONIC, 0);
    uint64_t ticks = 0;

    timerfd_settime(fd, 0, &(struct itimerspec){ period, period }, NULL);
    for (int left = number(argv[2]); left > 0; left--, ticks--) {
        if (ticks == 0)
            require(read(fd, &ticks, sizeof ticks) > 0, "timerfd");
        printf("%" PRId64 "\n", now_ns());
    }
    return 0;
}

/* fan_out PORT SUBSCRIBERS CHANGES: prints the seconds from each request until all have heard. */
#include <stdio.h>
#include <sys/epoll.h>

#include "tests/bench/tools.h"

static const char *const changes[] = {
    "{\"method\":\"set_mode\",\"params\":{\"mode\":\"CW\"}}\n",
    "{\"method\":\"set_mode\",\"params\":{\"mode\":\"AM\"}}\n",
};

static void await_all(int epoll, int count)
{
    while (count > 0) {
        struct epoll_event events[BATCH];
        int ready = epoll_wait(epoll, events, BATCH, 10000);

        require(ready > 0, "a subscriber was not told");
        for (int i = 0; i < ready; i++)
            count -= read_lines((int)events[i].data.u32);
    }
    require(count == 0, "a subscriber was told twice");
}

/* Subscribers also hear of each other's arrival. */
static void let_settle(int epoll)
{
    struct epoll_event event;

    while (epoll_wait(epoll, &event, 1, 500) > 0)
        read_lines((int)event.data.u32);
}

int main(int argc, char **argv)
{
    require(argc == 4, "usage");
    int changer = connect_to(number(argv[1]));
    int count = number(argv[2]);
    int epoll = epoll_create1(0);

    for (int i = 0; i < count; i++) {
        int fd = connect_to(number(argv[1]));

        watch(epoll, fd, (uint32_t)fd);
        send_text(fd, "{\"method\":\"subscribe\"}\n");
    }
    let_settle(epoll);
    for (int i = 0; i < number(argv[3]); i++) {
        int64_t start = now_ns();

        send_text(changer, changes[i % 2]);
        await_all(epoll, count);
        printf("%.9f\n", (double)(now_ns() - start) / BILLION);
    }
    return 0;
}

/* fixed_line PORT: the limit for any server. It answers whatever it reads with the same line. */
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/bench/tools.h"

static void answer(int fd)
{
    static const char line[] = "14074000\n";
    char bytes[256];

    if (read(fd, bytes, sizeof bytes) <= 0 || write(fd, line, sizeof line - 1) < 0)
        close(fd);
}

int main(int argc, char **argv)
{
    require(argc == 2, "usage");
    int epoll = epoll_create1(0);
    int listener = listen_on(number(argv[1]), epoll);

    for (;;) {
        struct epoll_event events[BATCH];
        int ready = epoll_wait(epoll, events, BATCH, -1);

        for (int i = 0; i < ready; i++) {
            int fd = (int)events[i].data.u32;

            if (fd != listener)
                answer(fd);
            else if ((fd = accept(listener, NULL, NULL)) >= 0)
                watch(epoll, fd, (uint32_t)fd);
        }
    }
}

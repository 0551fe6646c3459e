/* broadcast PORT: the limit for a push. Whenever its first client speaks, it writes a line about as
 * long as a state to all the others. */
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/bench/tools.h"

#define CLIENTS_MAX 2000

int main(int argc, char **argv)
{
    static int clients[CLIENTS_MAX];
    static char line[800];
    int count = 0;

    require(argc == 2, "usage");
    int epoll = epoll_create1(0);
    int listener = listen_on(number(argv[1]), epoll);

    memset(line, 'x', sizeof line - 2);
    line[sizeof line - 2] = '\n';
    for (struct epoll_event event; epoll_wait(epoll, &event, 1, -1) == 1;) {
        if (event.data.u32 != (uint32_t)listener) {
            read_lines(clients[0]);
            for (int i = 1; i < count; i++)
                send_text(clients[i], line);
            continue;
        }
        require(count < CLIENTS_MAX, "too many clients");
        clients[count++] = accept(listener, NULL, NULL);
        if (count == 1)
            watch(epoll, clients[0], (uint32_t)clients[0]);
    }
    return 0;
}

/* load PORT CLIENTS MILLISECONDS RATE REQUEST
 *
 * Clients that each have one request in flight. With RATE 0 they ask again at once; otherwise they
 * take turns, RATE times a second in all. Prints the replies a second, the longest wait in seconds,
 * and the share of a core that this program used. */
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "tests/bench/tools.h"

#define CLIENTS_MAX 2000
#define PACER CLIENTS_MAX

static struct client {
    int fd;
    int64_t asked_at; /* 0 while it has its answer */
} clients[CLIENTS_MAX];

static char request[256];
static int64_t replies, longest;

static void ask(struct client *client)
{
    if (client->asked_at)
        return;
    client->asked_at = now_ns();
    send_text(client->fd, request);
}

static void note_wait(const struct client *client)
{
    int64_t wait = client->asked_at ? now_ns() - client->asked_at : 0;

    if (wait > longest)
        longest = wait;
}

static void take_reply(struct client *client, bool ask_again)
{
    if (read_lines(client->fd) == 0)
        return;
    note_wait(client);
    replies++;
    client->asked_at = 0;
    if (ask_again)
        ask(client);
}

static void run_until(int64_t end, int epoll, int count, int rate)
{
    struct timespec period = { 0, rate ? (long)(BILLION / rate) : 0 };
    int pacer = timerfd_create(CLOCK_MONOTONIC, 0);
    int turn = 0;

    timerfd_settime(pacer, 0, &(struct itimerspec){ period, period }, NULL);
    watch(epoll, pacer, PACER);
    for (int i = 0; i < count && rate == 0; i++)
        ask(&clients[i]);
    while (now_ns() < end) {
        struct epoll_event events[BATCH];
        int ready = epoll_wait(epoll, events, BATCH, 10);
        uint64_t ticks = 0;

        for (int i = 0; i < ready; i++) {
            if (events[i].data.u32 == PACER)
                require(read(pacer, &ticks, sizeof ticks) > 0, "timerfd");
            else
                take_reply(&clients[events[i].data.u32], rate == 0);
        }
        for (; ticks > 0; ticks--, turn = turn + 1 < count ? turn + 1 : 0)
            ask(&clients[turn]);
    }
}

int main(int argc, char **argv)
{
    require(argc == 6 && number(argv[2]) <= CLIENTS_MAX, "usage");
    int count = number(argv[2]);
    int epoll = epoll_create1(0);

    snprintf(request, sizeof request, "%s\n", argv[5]);
    for (int i = 0; i < count; i++) {
        clients[i].fd = connect_to(number(argv[1]));
        send_text(clients[i].fd, request);
        await_lines(clients[i].fd, 1);
        watch(epoll, clients[i].fd, (uint32_t)i);
    }
    send_text(STDOUT_FILENO, "ready\n");

    clock_t used_before = clock();
    int64_t start = now_ns();
    run_until(start + number(argv[3]) * (BILLION / 1000), epoll, count, number(argv[4]));
    double seconds = (double)(now_ns() - start) / BILLION;

    for (int i = 0; i < count; i++)
        note_wait(&clients[i]);
    printf("%f %.9f %f\n", (double)replies / seconds, (double)longest / BILLION,
           (double)(clock() - used_before) / CLOCKS_PER_SEC / seconds);
    return 0;
}

#include "tests/bench/tools.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

void require(bool truth, const char *what)
{
    if (truth)
        return;
    perror(what);
    exit(EXIT_FAILURE);
}

int number(const char *text)
{
    return (int)strtol(text, NULL, 10);
}

int64_t now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * BILLION + now.tv_nsec;
}

static struct sockaddr_in loopback(int port)
{
    return (struct sockaddr_in){ .sin_family = AF_INET,
                                 .sin_port = htons((uint16_t)port),
                                 .sin_addr = { htonl(INADDR_LOOPBACK) } };
}

static void send_at_once(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
}

int listen_on(int port, int epoll)
{
    struct sockaddr_in address = loopback(port);
    int fd = socket(AF_INET, SOCK_STREAM, 0);

    require(fd >= 0, "socket");
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int));
    send_at_once(fd); /* its connections inherit this */
    require(bind(fd, (struct sockaddr *)&address, sizeof address) == 0, "bind");
    require(listen(fd, SOMAXCONN) == 0, "listen");
    watch(epoll, fd, (uint32_t)fd);
    send_text(STDOUT_FILENO, "ready\n");
    return fd;
}

int connect_to(int port)
{
    struct sockaddr_in address = loopback(port);
    int fd = socket(AF_INET, SOCK_STREAM, 0);

    require(fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address) == 0, "connect");
    send_at_once(fd);
    return fd;
}

void watch(int epoll, int fd, uint32_t tag)
{
    struct epoll_event event = { .events = EPOLLIN, .data.u32 = tag };

    require(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) == 0, "epoll_ctl");
}

void send_text(int fd, const char *text)
{
    require(write(fd, text, strlen(text)) == (ssize_t)strlen(text), "write");
}

int read_lines(int fd)
{
    static char bytes[16 * 1024];
    ssize_t count = read(fd, bytes, sizeof bytes - 1);
    int lines = 0;

    require(count > 0, "the server has gone");
    bytes[count] = '\0';
    require(!strstr(bytes, "RPRT -") && !strstr(bytes, "\"error\":"), bytes);
    for (const char *at = bytes; (at = strchr(at, '\n')) != NULL; at++)
        lines++;
    return lines;
}

void await_lines(int fd, int count)
{
    while (count > 0)
        count -= read_lines(fd);
}

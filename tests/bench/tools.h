/* What the benchmark's small programs share. Any failure ends the program. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#define BILLION 1000000000LL
#define BATCH 256

void require(bool truth, const char *what);
int number(const char *text);
int64_t now_ns(void);

/* Both on loopback. The listener is watched, with its descriptor as the tag. */
int listen_on(int port, int epoll);
int connect_to(int port);
void watch(int epoll, int fd, uint32_t tag);

void send_text(int fd, const char *text);

/* Reads once, and returns how many line ends came. */
int read_lines(int fd);
void await_lines(int fd, int count);

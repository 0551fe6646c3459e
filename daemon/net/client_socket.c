#include "daemon/net/client_socket.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <string.h>

/* A small kernel buffer lets the session see soon that a client has stopped reading. */
#define SEND_BUFFER (32 * 1024)

/* How long a peer may be silent: until the first probe, between probes, and in all. */
struct vigilance {
    int idle_s, interval_s, limit_ms;
};

static const struct vigilance relaxed = { 60, 10, 120000 };
static const struct vigilance close_watch = { 1, 1, 3000 };

struct peer_address peer_address_of(const struct sockaddr_storage *peer)
{
    const struct sockaddr_in *four = (const struct sockaddr_in *)peer;
    const struct sockaddr_in6 *six = (const struct sockaddr_in6 *)peer;
    struct peer_address found = { 0 };

    if (peer->ss_family != AF_INET6)
        inet_ntop(AF_INET, &four->sin_addr, found.address, sizeof found.address);
    else if (IN6_IS_ADDR_V4MAPPED(&six->sin6_addr))
        inet_ntop(AF_INET, &six->sin6_addr.s6_addr[12], found.address, sizeof found.address);
    else
        inet_ntop(AF_INET6, &six->sin6_addr, found.address, sizeof found.address);
    found.port = ntohs(peer->ss_family == AF_INET6 ? six->sin6_port : four->sin_port);
    return found;
}

void peer_address_name(const struct peer_address *peer, const char *protocol,
                       char name[CLIENT_NAME_SIZE])
{
    string_format(name, CLIENT_NAME_SIZE, strchr(peer->address, ':') ? "%s [%s]:%d" : "%s %s:%d",
                  protocol, peer->address, peer->port);
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

void client_socket_prepare(int fd)
{
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(fd, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER);
}

void client_socket_watch(int fd, bool closely)
{
    const struct vigilance *vigilance = closely ? &close_watch : &relaxed;

    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, vigilance->idle_s);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, vigilance->interval_s);
    set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, vigilance->limit_ms);
}

nanos client_socket_silence(int fd)
{
    struct tcp_info info = { 0 };
    socklen_t size = sizeof info;

    getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &size);
    return MILLISECONDS * MIN(info.tcpi_last_ack_recv, info.tcpi_last_data_recv);
}

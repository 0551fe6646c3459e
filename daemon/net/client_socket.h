/* A client's TCP socket, whichever port it came through. */
#pragma once

#include <netinet/in.h>

#include "daemon/station/client.h"

struct peer_address {
    char address[INET6_ADDRSTRLEN]; /* numeric; IPv4 is not mapped into IPv6 */
    int port;
};

struct peer_address peer_address_of(const struct sockaddr_storage *peer);

/* As in "json 127.0.0.1:40312". */
void peer_address_name(const struct peer_address *peer, const char *protocol,
                       char name[CLIENT_NAME_SIZE]);

/* For short replies that leave at once. */
void client_socket_prepare(int fd);

/* Probes a silent peer every second, or only now and then. */
void client_socket_watch(int fd, bool closely);

/* How long ago the peer's TCP was last heard. Each write stops the kernel's probes and restarts its
 * limit, so the owner of a transmitter must also be timed by this. */
nanos client_socket_silence(int fd);

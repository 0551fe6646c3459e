#include "daemon/net/n1mm/destination.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "daemon/io/look_up.h"

#define LOOK_AGAIN (300 * SECONDS)
#define LOOK_AGAIN_AFTER_FAILURE (10 * SECONDS)

struct destination {
    const struct front_host *host;
    const char *radio;
    struct endpoint endpoint;
    const struct text *datagram;
    union socket_address address; /* AF_UNSPEC until it is found */
    int fd;                       /* -1 until it is needed */
    struct errand *look_up;
    struct timer next_look_up;
    bool name_failed;
    int last_error;
};

static void close_socket(struct destination *self)
{
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
}

/* 0, or an errno value. */
static int transmit(struct destination *self)
{
    const int yes = 1;

    if (self->fd < 0) {
        self->fd =
            socket(self->address.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (self->fd < 0)
            return errno;
        setsockopt(self->fd, SOL_SOCKET, SO_BROADCAST, &yes, sizeof yes);
    }
    ssize_t sent = sendto(self->fd, self->datagram->data, self->datagram->length, 0,
                          &self->address.any, sizeof self->address);

    return sent < 0 ? errno : 0;
}

void destination_send(struct destination *self)
{
    if (self->address.any.sa_family == AF_UNSPEC || self->datagram->length == 0)
        return;
    int error = transmit(self);

    /* A full buffer comes and goes, so it must not make the log do the same. */
    if (error == self->last_error || (!error && self->last_error == EAGAIN))
        return;
    if (error)
        log_warning("radio %s: cannot send RadioInfo to %s: %s; check n1mm_to and the network",
                    self->radio, self->endpoint.host, strerror(error));
    else
        log_info("radio %s: RadioInfo goes to %s again", self->radio, self->endpoint.host);
    self->last_error = error;
}

/* An address that was found before stays in use while the name is not found. */
static void on_addresses(void *context, const struct addresses *addresses)
{
    struct destination *self = context;
    bool failed = addresses->count == 0;

    self->look_up = NULL;
    timer_start(&self->next_look_up, failed ? LOOK_AGAIN_AFTER_FAILURE : LOOK_AGAIN);
    if (failed && !self->name_failed)
        log_warning("radio %s: cannot find %s for RadioInfo: %s; check n1mm_to and the network",
                    self->radio, self->endpoint.host, gai_strerror(addresses->error));
    else if (!failed && self->name_failed)
        log_info("radio %s: found %s for RadioInfo", self->radio, self->endpoint.host);
    self->name_failed = failed;
    if (failed)
        return;
    bool is_new = self->address.any.sa_family != addresses->each[0].any.sa_family;

    self->address = addresses->each[0];
    if (is_new) {
        close_socket(self);
        destination_send(self);
    }
}

static void look_up(void *context)
{
    struct destination *self = context;

    self->look_up = look_up_start(self->host->loop, &self->endpoint, on_addresses, self);
}

struct destination *destination_create(const struct front_host *host, const char *radio,
                                       const struct endpoint *endpoint, const struct text *datagram)
{
    struct destination *self = must_alloc(sizeof *self);

    *self = (struct destination){
        .host = host, .radio = radio, .endpoint = *endpoint, .datagram = datagram, .fd = -1
    };
    timer_init(&self->next_look_up, host->clock, look_up, self);
    look_up(self);
    return self;
}

void destination_destroy(struct destination *self)
{
    if (self->look_up)
        errand_abandon(self->look_up);
    timer_stop(&self->next_look_up);
    close_socket(self);
    free(self);
}

#include "daemon/io/look_up.h"

#include <stdlib.h>
#include <string.h>

struct look_up {
    struct endpoint endpoint;
    struct addresses found;
    look_up_done *done;
};

static void take(const struct addrinfo *list, int family, size_t limit, struct addresses *found)
{
    for (; list && found->count < limit; list = list->ai_next) {
        if (list->ai_family == family)
            memcpy(&found->each[found->count++], list->ai_addr, list->ai_addrlen);
    }
}

static bool resolve(const struct endpoint *endpoint, int flags, struct addresses *found)
{
    const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
                                    .ai_flags = flags | AI_NUMERICSERV };
    struct addrinfo *list = NULL;
    char port[12];

    string_format(port, sizeof port, "%d", endpoint->port);
    *found = (struct addresses){ .error = getaddrinfo(endpoint->host, port, &hints, &list) };
    if (found->error)
        return false;
    take(list, AF_INET, ADDRESSES_TRIED - 1, found);
    take(list, AF_INET6, ADDRESSES_TRIED, found);
    freeaddrinfo(list);
    return true;
}

static void work(void *data, const struct errand *errand UNUSED)
{
    struct look_up *look_up = data;

    resolve(&look_up->endpoint, 0, &look_up->found);
}

static void deliver(void *context, void *data)
{
    struct look_up *look_up = data;

    look_up->done(context, &look_up->found);
}

struct errand *look_up_start(uv_loop_t *loop, const struct endpoint *endpoint, look_up_done *done,
                             void *context)
{
    static const struct errand_kind kind = { work, deliver, free, .awaited = false };
    struct addresses numeric;

    if (resolve(endpoint, AI_NUMERICHOST, &numeric)) {
        done(context, &numeric);
        return NULL;
    }
    struct look_up *look_up = must_alloc(sizeof *look_up);

    *look_up = (struct look_up){ .endpoint = *endpoint, .done = done };
    struct errand *errand = errand_start(loop, &kind, look_up, context);

    if (!errand)
        done(context, &(struct addresses){ .error = EAI_MEMORY });
    return errand;
}

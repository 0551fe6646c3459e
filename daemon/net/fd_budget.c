#include "daemon/net/fd_budget.h"

#include <sys/resource.h>

#include "daemon/io/log.h"
#include "daemon/net/access/access.h"

/* Descriptors that clients may not take, so that a radio's devices can always reopen. */
#define FDS_KEPT 32
#define FDS_KEPT_A_RADIO (LINES_MAX + 8)

#define VISITORS_MIN 16

size_t fd_budget_strangers(const struct config *config)
{
    return config->access.count > 0 ? 2 * (size_t)STRANGERS_MAX : 0;
}

static size_t kept_from_clients(const struct config *config)
{
    return FDS_KEPT + config->radio_count * FDS_KEPT_A_RADIO + fd_budget_strangers(config);
}

/* Returns `wanted`, or the lower limit that could be had. */
static size_t raise_limit(size_t wanted)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
        return wanted;
    const struct rlimit raised = { MIN(limit.rlim_max, (rlim_t)wanted), limit.rlim_max };

    return (size_t)(setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur);
}

size_t fd_budget_clients(const struct config *config)
{
    size_t kept = kept_from_clients(config);
    size_t wanted = (size_t)config->max_clients;
    size_t limit = raise_limit(kept + wanted);

    if (limit == kept + wanted)
        return wanted;
    size_t allowed = MIN(wanted, limit > 2 * kept ? limit - kept : limit / 2);

    log_warning("the limit on open files leaves room for only %zu clients", allowed);
    return allowed;
}

size_t fd_budget_visitors(const struct config *config, size_t wanted)
{
    size_t kept = kept_from_clients(config) + (size_t)config->max_clients;
    size_t limit = raise_limit(kept + wanted);
    size_t room = limit > kept + VISITORS_MIN ? limit - kept : VISITORS_MIN;

    if (room >= wanted)
        return wanted;
    log_warning("the limit on open files leaves room for only %zu clients on web_port", room);
    return room;
}

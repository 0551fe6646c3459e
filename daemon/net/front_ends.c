#include "daemon/net/front_ends.h"

#include <stdlib.h>

static const struct front_end *const table[] = {
    &server_front_end, &web_front_end, &kenwood_front_end, &n1mm_front_end, &wavelog_front_end,
};

struct front_ends {
    struct front_host host;
    void *selves[COUNT_OF(table)];
};

struct front_ends *front_ends_create(uv_loop_t *loop, struct clock *clock, struct disk *disk)
{
    struct front_ends *ends = must_alloc(sizeof *ends);

    ends->host =
        (struct front_host){ .loop = loop, .clock = clock, .access = access_create(clock, disk) };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        ends->selves[i] = table[i]->create(&ends->host);
    return ends;
}

bool front_ends_configure(struct front_ends *ends, struct config *config, struct outcome *outcome)
{
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (!table[i]->configure(ends->selves[i], config, outcome))
            return false;
    }
    access_configure(ends->host.access, config);
    return true;
}

void front_ends_open(struct front_ends *ends, struct station *station)
{
    ends->host.station = station;
    ends->host.subscribers = subscribers_create(station);
    for (size_t i = 0; i < COUNT_OF(table); i++)
        table[i]->open(ends->selves[i]);
}

void front_ends_destroy(struct front_ends *ends)
{
    for (size_t i = COUNT_OF(table); i-- > 0;)
        table[i]->destroy(ends->selves[i]);
    if (ends->host.subscribers)
        subscribers_destroy(ends->host.subscribers);
    access_destroy(ends->host.access);
    free(ends);
}

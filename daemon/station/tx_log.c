/* The last transmissions, for clients to read. The lasting record is the daemon's log. */
#include <stdlib.h>

#include "daemon/station/feature.h"
#include "protocol/json/write.h"

#define KEPT 100

struct tx_log {
    struct radio *radio;
    struct transmission *ring[KEPT];
    size_t next;
};

static void write_members(struct text *out, const struct transmission *transmission)
{
    json_string(out, "by", transmission->by);
    json_seconds(out, "time", transmission->began);
    json_hz(out, "hz", transmission->freq);
    json_seconds(out, "seconds", transmission->length);
    json_string(out, "ended", transmission->ending.message);
    json_bool(out, "fault", transmission->ending.reason != REASON_CANCELLED);
}

static void transmitted(void *context, const struct transmission *transmission)
{
    struct tx_log *log = context;
    struct transmission **slot = &log->ring[log->next];
    struct text members = { 0 };

    *slot = must_realloc(*slot, sizeof **slot);
    **slot = *transmission;
    log->next = (log->next + 1) % KEPT;
    write_members(&members, transmission);
    radio_announce(log->radio, "transmission", members.data);
    text_free(&members);
}

static bool query(void *context, const struct command *command UNUSED, struct text *out,
                  struct outcome *outcome UNUSED)
{
    const struct tx_log *log = context;

    json_open(out, "result", '[');
    for (size_t age = 1; age <= KEPT && log->ring[(log->next + KEPT - age) % KEPT]; age++) {
        json_open(out, NULL, '{');
        write_members(out, log->ring[(log->next + KEPT - age) % KEPT]);
        json_close(out, '}');
    }
    json_close(out, ']');
    return true;
}

static void *create(const struct feature_host *host)
{
    struct tx_log *log = must_alloc(sizeof *log);

    log->radio = host->radio;
    return log;
}

static void destroy(void *context)
{
    struct tx_log *log = context;

    for (size_t i = 0; i < KEPT; i++)
        free(log->ring[i]);
    free(log);
}

const struct feature tx_log_feature = { .kind = COMMAND_TX_LOG,
                                        .create = create,
                                        .destroy = destroy,
                                        .query = query,
                                        .transmitted = transmitted };

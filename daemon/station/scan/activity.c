#include "daemon/station/scan/activity.h"

#include <stdlib.h>
#include <time.h>

#include "protocol/json/write.h"

struct heard {
    nanos utc;
    nanos length; /* NEVER while it lasts */
    struct channel channel;
};

static void add_members(struct text *out, const struct heard *heard)
{
    time_t seconds = (time_t)(heard->utc / SECONDS);
    struct tm utc = { 0 };
    char stamp[32];

    gmtime_r(&seconds, &utc);
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &utc);
    json_string(out, "time", stamp);
    json_hz(out, "hz", heard->channel.freq);
    json_seconds(out, "seconds", heard->length);
    if (heard->channel.number == NO_CHANNEL)
        json_raw(out, "memory", "null");
    else
        json_int(out, "memory", heard->channel.number);
    json_string_or_null(out, "name", heard->channel.name);
}

static struct heard *newest(const struct activity *activity)
{
    return &activity->ring[(activity->total - 1) % SCAN_LOG_MAX];
}

static void announce(const struct activity *activity, struct radio *radio)
{
    struct text members = { 0 };

    json_bool(&members, "on", activity->open);
    add_members(&members, newest(activity));
    radio_announce(radio, "signal", text_string(&members));
    text_free(&members);
}

void activity_begin(struct activity *activity, const struct feature_host *host,
                    const struct channel *channel)
{
    if (!activity->ring)
        activity->ring = must_alloc(SCAN_LOG_MAX * sizeof *activity->ring);
    activity->total++;
    activity->open = true;
    activity->began = clock_now(host->clock);
    *newest(activity) = (struct heard){ clock_utc(host->clock, NULL), NEVER, *channel };
    announce(activity, host->radio);
}

void activity_end(struct activity *activity, const struct feature_host *host)
{
    if (!activity->open)
        return;
    activity->open = false;
    newest(activity)->length = clock_now(host->clock) - activity->began;
    announce(activity, host->radio);
}

void activity_json(const struct activity *activity, size_t limit, struct text *out, const char *key)
{
    uint64_t first = activity->total > limit ? activity->total - limit : 0;

    json_open(out, key, '[');
    for (uint64_t i = first; i < activity->total; i++) {
        json_open(out, NULL, '{');
        add_members(out, &activity->ring[i % SCAN_LOG_MAX]);
        json_close(out, '}');
    }
    json_close(out, ']');
}

void activity_free(struct activity *activity)
{
    free(activity->ring);
}

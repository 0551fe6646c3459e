/* Keeps a Wavelog or Cloudlog logbook told of each radio that names one. */
#include "daemon/net/front_end.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/net/wavelog/exchange.h"
#include "protocol/reports/pace.h"

/* It lives as long as its radio. A change to its keys makes a reload replace both. */
struct poster {
    struct poster *next;
    const struct front_host *host;
    struct radio *radio;
    struct logbook logbook;
    struct pace pace;
    struct timer timer;
    struct errand *errand;  /* the look-up or the exchange that is under way */
    unsigned logged_faults; /* a bit for each, since the last post that was taken */
    bool ever_taken;
};

struct posters {
    const struct front_host *host;
    struct observer observer;
    struct poster *first;
};

static nanos now(const struct poster *poster)
{
    return clock_now(poster->host->clock);
}

static void schedule(struct poster *poster)
{
    timer_start_at(&poster->timer, poster->errand ? NEVER : pace_due(&poster->pace));
}

static void note_state(struct poster *poster, const struct radio_state *state)
{
    struct tuning tuning = tuning_of(state);
    bool worth_telling = state->online && tuning.rx > 0 && !state_is_passing_channels(state);

    pace_note(&poster->pace, worth_telling ? &tuning : NULL, now(poster));
    schedule(poster);
}

static void log_verdict(struct poster *poster, const struct verdict *verdict)
{
    const char *name = radio_config(poster->radio)->name;
    const char *server = poster->logbook.url.authority;
    unsigned bit = 1U << verdict->fault;

    if (verdict->fault != POST_TAKEN) {
        log_at(poster->logged_faults & bit ? LOG_DEBUG : LOG_WARNING,
               "radio %s: cannot post to the logbook at %s: %s", name, server,
               verdict->outcome.message);
        poster->logged_faults |= bit;
    } else if (poster->logged_faults || !poster->ever_taken) {
        log_info("radio %s: the logbook at %s takes its posts", name, server);
        poster->logged_faults = 0;
        poster->ever_taken = true;
    }
}

static void on_verdict(void *context, const struct verdict *verdict)
{
    struct poster *poster = context;

    poster->errand = NULL;
    log_verdict(poster, verdict);
    pace_end(&poster->pace, verdict->fault == POST_TAKEN, now(poster));
    schedule(poster);
}

static void post(struct poster *poster, const struct addresses *addresses)
{
    const struct radio_config *config = radio_config(poster->radio);
    const char *name = config->report.wavelog_radio;
    struct text body = { 0 };

    pace_begin(&poster->pace, now(poster));
    wavelog_write(poster->logbook.key, *name ? name : config->name, &poster->pace.newest,
                  clock_utc(poster->host->clock, NULL), &body);
    poster->errand = exchange_start(poster->host->loop, &poster->logbook, addresses,
                                    text_string(&body), on_verdict, poster);
    text_free(&body);
}

static void on_addresses(void *context, const struct addresses *addresses)
{
    struct poster *poster = context;
    struct verdict verdict;

    poster->errand = NULL;
    if (addresses->count == 0) {
        verdict_set(&verdict, POST_NO_SUCH_HOST,
                    "its name is not found (%s); check wavelog_url and the network",
                    gai_strerror(addresses->error));
        on_verdict(poster, &verdict);
    } else if (pace_due(&poster->pace) <= now(poster)) {
        post(poster, addresses);
    } else {
        schedule(poster); /* the radio moved during the look-up */
    }
}

static void on_due(void *context)
{
    struct poster *poster = context;
    struct errand *look_up =
        look_up_start(poster->host->loop, &poster->logbook.url.server, on_addresses, poster);

    if (look_up)
        poster->errand = look_up;
}

static struct poster *poster_create(const struct front_host *host, struct radio *radio)
{
    const struct report_config *config = &radio_config(radio)->report;
    struct poster *poster = must_alloc(sizeof *poster);
    struct outcome checked_before;
    struct radio_state state;

    poster->host = host;
    poster->radio = radio;
    wavelog_parse_url(config->wavelog_url, &poster->logbook.url, &checked_before);
    wavelog_parse_key(config->wavelog_key_file.text, poster->logbook.key, &checked_before);
    poster->logbook.authorities = config->wavelog_ca.text;
    poster->logbook.timeout = config->wavelog_timeout;
    poster->pace =
        (struct pace){ .settle = config->wavelog_settle, .interval = config->wavelog_interval };
    timer_init(&poster->timer, host->clock, on_due, poster);
    radio_view(radio, NULL, &state);
    note_state(poster, &state);
    return poster;
}

static void remove_poster(struct poster **place)
{
    struct poster *poster = *place;

    *place = poster->next;
    if (poster->errand)
        errand_abandon(poster->errand);
    timer_stop(&poster->timer);
    free(poster);
}

/* The end of the list if the radio has none. */
static struct poster **place_of(struct observer *observer, const struct radio *radio)
{
    struct poster **place = &CONTAINER_OF(observer, struct posters, observer)->first;

    while (*place && (*place)->radio != radio)
        place = &(*place)->next;
    return place;
}

static void on_changed(struct observer *observer, struct radio *radio,
                       const struct radio_state *state)
{
    struct poster *poster = *place_of(observer, radio);

    if (poster)
        note_state(poster, state);
}

static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    struct poster **place = place_of(observer, radio);

    if (*place)
        remove_poster(place);
}

static void add_posters(struct observer *observer)
{
    const struct front_host *host = CONTAINER_OF(observer, struct posters, observer)->host;

    for (struct radio *const *radio = station_radios(host->station); *radio; radio++) {
        struct poster **place = place_of(observer, *radio);

        if (!*place && wavelog_is_configured(&radio_config(*radio)->report))
            *place = poster_create(host, *radio);
    }
}

static void *create(const struct front_host *host)
{
    struct posters *posters = must_alloc(sizeof *posters);

    posters->host = host;
    return posters;
}

static bool configure(void *self UNUSED, struct config *config UNUSED,
                      struct outcome *outcome UNUSED)
{
    return true;
}

static void open_posters(void *self)
{
    struct posters *posters = self;

    posters->observer =
        (struct observer){ .changed = on_changed, .retired = on_retired, .reloaded = add_posters };
    station_observe(posters->host->station, &posters->observer);
    add_posters(&posters->observer);
}

static void destroy(void *self)
{
    struct posters *posters = self;

    while (posters->first)
        remove_poster(&posters->first);
    if (posters->host->station)
        station_unobserve(posters->host->station, &posters->observer);
    free(posters);
}

const struct front_end wavelog_front_end = { create, configure, open_posters, destroy };

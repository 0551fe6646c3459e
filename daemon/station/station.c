#include "daemon/station/station.h"

#include <stdlib.h>
#include <strings.h>

#include "daemon/station/store.h"

/* How long radios that do not come to rest may hold up the start, and the exit. */
#define START_LIMIT (3 * SECONDS)
#define STOP_LIMIT (6 * SECONDS)

enum phase { PHASE_STARTING, PHASE_RUNNING, PHASE_UNKEYING, PHASE_SAVING, PHASE_STOPPED };

struct station {
    struct station_host host;
    size_t count;
    struct radio **radios;
    struct store **stores;
    struct observer *observers;
    enum phase phase;
    struct timer check, limit;
};

static bool radios_are_at_rest(const struct station *station)
{
    for (size_t i = 0; i < station->count; i++) {
        if (!radio_is_at_rest(station->radios[i]))
            return false;
    }
    return true;
}

static bool stores_are_saved(const struct station *station)
{
    for (size_t i = 0; i < station->count; i++) {
        if (store_is_saving(station->stores[i]) || radio_is_saving(station->radios[i]))
            return false;
    }
    return true;
}

static void check_phase(void *context)
{
    struct station *station = context;
    bool radios_done = !timer_is_running(&station->limit) || radios_are_at_rest(station);

    if (station->phase == PHASE_STARTING && radios_done) {
        station->phase = PHASE_RUNNING;
        timer_stop(&station->limit);
        station->host.ready(station->host.context);
        return;
    }
    if (station->phase == PHASE_UNKEYING && radios_done) {
        station->phase = PHASE_SAVING;
        timer_stop(&station->limit);
        for (size_t i = 0; i < station->count; i++)
            store_hurry(station->stores[i]);
    }
    if (station->phase == PHASE_SAVING && stores_are_saved(station)) {
        station->phase = PHASE_STOPPED;
        station->host.stopped(station->host.context);
    }
}

static void check_phase_soon(void *context)
{
    struct station *station = context;

    if (station->phase != PHASE_RUNNING)
        timer_start(&station->check, 0);
}

static void on_radio_changed(void *context, struct radio *radio, const struct radio_state *state)
{
    struct station *station = context;

    for (size_t i = 0; i < station->count; i++) {
        if (station->radios[i] == radio)
            store_note(station->stores[i], &state->dial);
    }
    for (struct observer *observer = station->observers; observer; observer = observer->next)
        observer->changed(observer, radio, state);
}

static void on_announcement(void *context, struct radio *radio, const char *method,
                            const char *members)
{
    const struct station *station = context;

    for (struct observer *observer = station->observers; observer; observer = observer->next) {
        if (observer->announced)
            observer->announced(observer, radio, method, members);
    }
}

struct station *station_create(const struct config *config, const struct station_host *host)
{
    static const struct radio_events events = { on_radio_changed, on_announcement,
                                                check_phase_soon };
    struct station *station = must_alloc(sizeof *station);

    station->host = *host;
    station->count = config->radio_count;
    station->radios = must_alloc((station->count + 1) * sizeof(struct radio *));
    station->stores = must_alloc(station->count * sizeof(struct store *));
    timer_init(&station->check, host->clock, check_phase, station);
    timer_init(&station->limit, host->clock, check_phase, station);
    timer_start(&station->limit, START_LIMIT);
    for (size_t i = 0; i < station->count; i++) {
        const struct radio_config *radio = &config->radios[i];
        struct store *store =
            store_create(host->clock, host->disk, radio, check_phase_soon, station);
        const struct radio_setup setup = { .clock = host->clock,
                                           .disk = host->disk,
                                           .config = radio,
                                           .wire = host->make_wire(host->context, radio),
                                           .dial = store_dial(store),
                                           .safe_only = host->safe_only };

        station->stores[i] = store;
        station->radios[i] = radio_create(&setup, &events, station);
    }
    return station;
}

void station_destroy(struct station *station)
{
    for (size_t i = 0; i < station->count; i++) {
        radio_destroy(station->radios[i]);
        store_destroy(station->stores[i]);
    }
    timer_stop(&station->check);
    timer_stop(&station->limit);
    free(station->radios);
    free(station->stores);
    free(station);
}

struct clock *station_clock(const struct station *station)
{
    return station->host.clock;
}

struct radio *const *station_radios(const struct station *station)
{
    return station->radios;
}

struct radio *station_find(const struct station *station, const char *name, struct outcome *outcome)
{
    struct text names = { 0 };

    for (size_t i = 0; i < station->count; i++) {
        if (name ? strcasecmp(radio_config(station->radios[i])->name, name) == 0
                 : station->count == 1)
            return station->radios[i];
    }
    for (size_t i = 0; i < station->count; i++)
        text_printf(&names, "%s%s", i ? ", " : "", radio_config(station->radios[i])->name);
    if (name)
        outcome_set(outcome, REASON_UNKNOWN_RADIO,
                    "no radio is called \"%.40s\"; the radios are %s", name, text_string(&names));
    else
        outcome_set(outcome, REASON_INVALID, "say which \"radio\": %s", text_string(&names));
    text_free(&names);
    return NULL;
}

void station_observe(struct station *station, struct observer *observer)
{
    observer->next = station->observers;
    station->observers = observer;
}

void station_unobserve(struct station *station, struct observer *observer)
{
    struct observer **link = &station->observers;

    while (*link != observer)
        link = &(*link)->next;
    *link = observer->next;
}

void station_client_left(struct station *station, const struct client *client,
                         enum departure departure)
{
    for (size_t i = 0; i < station->count; i++)
        radio_client_left(station->radios[i], client, departure);
}

void station_shut_down(struct station *station)
{
    if (station->phase != PHASE_STARTING && station->phase != PHASE_RUNNING)
        return;
    station->phase = PHASE_UNKEYING;
    timer_start(&station->limit, STOP_LIMIT);
    for (size_t i = 0; i < station->count; i++)
        radio_shut_down(station->radios[i]);
}

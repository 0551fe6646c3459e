#include "daemon/station/station.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/io/log.h"
#include "daemon/station/station_lines.h"
#include "daemon/station/store.h"

/* How long radios that do not come to rest may hold up the start, and the exit or a reload. */
#define START_LIMIT (3 * SECONDS)
#define STOP_LIMIT (6 * SECONDS)

enum phase { PHASE_STARTING, PHASE_RUNNING, PHASE_STOPPING, PHASE_STOPPED };

/* A radio, and what is kept with it. */
struct berth {
    struct config *config; /* held */
    struct radio *radio;
    struct store *store;
    bool leaving;
    bool detained; /* a reload has gone ahead without it, since it may still be transmitting */
};

struct station {
    struct station_host host;
    size_t count;
    struct berth *berths;
    struct radio **radios;
    struct station_lines *lines; /* may be NULL */
    struct config *next_config;  /* held while a reload waits for the radios that leave */
    bool reload_is_new;          /* none of `next_config` is in force yet */
    struct radio *retiring;      /* no longer among `radios`, but its clients are still leaving */
    struct observer *observers;
    enum phase phase;
    struct timer check, limit;
};

static const char *name_of(const struct berth *berth)
{
    return radio_config(berth->radio)->name;
}

/* The radios' events */

static void check_phase_soon(void *context)
{
    struct station *station = context;

    if (station->phase != PHASE_RUNNING || station->next_config)
        timer_start(&station->check, 0);
}

static void on_radio_changed(void *context, struct radio *radio, const struct radio_state *state)
{
    struct station *station = context;

    /* A save that began after the stop would outlive its store. */
    for (size_t i = 0; i < station->count && station->phase != PHASE_STOPPED; i++) {
        if (station->berths[i].radio == radio)
            store_note(station->berths[i].store, &state->dial);
    }
    for (struct observer *observer = station->observers; observer; observer = observer->next) {
        if (observer->changed)
            observer->changed(observer, radio, state);
    }
}

static const char *name_for(const struct radio *radio, const struct client *client)
{
    const char *name = radio_config(radio)->name;

    return grant_rights(client->grant, name) ? name : "another radio";
}

static bool check_interlock(void *context, const struct radio *radio, const struct client *client,
                            struct outcome *outcome)
{
    const struct station *station = context;
    const struct radio_config *config = radio_config(radio);

    for (size_t i = 0; i < station->count && config->interlock[0]; i++) {
        const struct radio *other = station->radios[i];

        if (other != radio && strcasecmp(radio_config(other)->interlock, config->interlock) == 0 &&
            radio_may_be_on_air(other))
            return outcome_fail(
                outcome, REASON_BUSY,
                "%s is interlocked with %s, which is transmitting; wait for it, or send stop",
                config->name, name_for(other, client));
    }
    return true;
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

static void pass_on_inhibit(void *context)
{
    struct station *station = context;

    for (size_t i = 0; i < station->count; i++)
        radio_inhibit(station->radios[i],
                      station->lines ? station_lines_inhibit(station->lines) : NULL);
}

/* Taking on a configuration */

static struct berth open_berth(struct station *station, struct config *config,
                               const struct radio_config *radio)
{
    static const struct radio_events events = { on_radio_changed, on_announcement, check_phase_soon,
                                                check_interlock };
    const struct station_host *host = &station->host;
    struct store *store = store_create(host->clock, host->disk, radio, check_phase_soon, station);
    const struct radio_setup setup = { .clock = host->clock,
                                       .disk = host->disk,
                                       .config = radio,
                                       .wire = host->make_wire(host->context, radio),
                                       .dial = store_dial(store),
                                       .safe_only = host->safe_only };

    return (struct berth){ .config = config_hold(config),
                           .radio = radio_create(&setup, &events, station),
                           .store = store };
}

static void close_berth(struct berth *berth)
{
    radio_destroy(berth->radio);
    store_destroy(berth->store);
    config_destroy(berth->config);
}

static struct berth *find_berth(const struct station *station, const char *name)
{
    for (size_t i = 0; i < station->count; i++) {
        if (strcmp(name_of(&station->berths[i]), name) == 0)
            return &station->berths[i];
    }
    return NULL;
}

static void renew_lines(struct station *station, struct config *config)
{
    const struct station_host *host = &station->host;

    if (station->lines && !station_lines_suit(station->lines, config)) {
        station_lines_destroy(station->lines);
        station->lines = NULL;
    }
    if (!station->lines && config->wiring.wired && !host->safe_only)
        station->lines = station_lines_create(host->clock, config,
                                              host->make_own_wire(host->context, &config->wiring),
                                              pass_on_inhibit, station);
}

static void retire(struct station *station, struct berth *old)
{
    struct berth *successor = find_berth(station, name_of(old));

    station->retiring = old->radio;
    for (struct observer *observer = station->observers; observer; observer = observer->next) {
        if (observer->retired)
            observer->retired(observer, old->radio, successor ? successor->radio : NULL);
    }
    station->retiring = NULL;
    close_berth(old);
}

static bool stays(const struct berth *berth)
{
    return !berth->leaving || berth->detained;
}

/* A wire opens its devices only on a later turn, so the radios that leave have let go by then. */
static void take_config(struct station *station, struct config *config)
{
    struct berth *berths = must_alloc((config->radio_count + station->count) * sizeof *berths);
    struct berth *old = station->berths;
    size_t old_count = station->count;

    for (size_t i = 0; i < config->radio_count; i++) {
        const struct berth *kept = find_berth(station, config->radios[i].name);

        berths[i] = kept && stays(kept) ? *kept : open_berth(station, config, &config->radios[i]);
    }
    station->berths = berths;
    station->count = config->radio_count;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].detained && !find_berth(station, name_of(&old[i])))
            berths[station->count++] = old[i];
    }
    free(station->radios);
    station->radios = must_alloc((station->count + 1) * sizeof(struct radio *));
    for (size_t i = 0; i < station->count; i++)
        station->radios[i] = berths[i].radio;
    for (size_t i = 0; i < old_count; i++) {
        if (!stays(&old[i]))
            retire(station, &old[i]);
    }
    free(old);
    renew_lines(station, config);
    if (station->lines || old_count > 0)
        pass_on_inhibit(station);
}

/* A successor learns from the stored marker that a silence is owed. */
static bool successor_will_silence(const struct station *station, const struct berth *berth)
{
    const struct radio_config *successor = config_find_radio(station->next_config, name_of(berth));

    return station->host.disk && successor && successor->caps.is_generator;
}

/* Only the old radio goes on trying to unkey what it has keyed. */
static bool must_stay(const struct station *station, const struct berth *berth)
{
    return radio_unkey_is_unconfirmed(berth->radio) ||
           (radio_was_left_emitting(berth->radio) && !successor_will_silence(station, berth));
}

/* Returns how many are detained. */
static size_t detain_the_unsafe(struct station *station)
{
    size_t count = 0;

    for (size_t i = 0; i < station->count; i++) {
        struct berth *berth = &station->berths[i];

        berth->detained = berth->leaving && must_stay(station, berth);
        if (berth->detained)
            log_error("radio %s: it keeps its old settings until it is surely off the air; mend its "
                      "link, or restart shackd if those settings are at fault",
                      name_of(berth));
        count += berth->detained;
    }
    return count;
}

static void finish_reload(struct station *station)
{
    bool whole = detain_the_unsafe(station) == 0;

    station->reload_is_new = false;
    take_config(station, station->next_config);
    if (whole) {
        config_destroy(station->next_config);
        station->next_config = NULL;
    }
    for (struct observer *observer = station->observers; observer; observer = observer->next) {
        if (observer->reloaded)
            observer->reloaded(observer);
    }
    log_info("the new configuration is in force%s", whole ? "" : " for the other radios");
}

/* Phases */

static bool is_settled(const struct berth *berth)
{
    return radio_is_at_rest(berth->radio) &&
           !(berth->leaving && radio_unkey_is_unconfirmed(berth->radio));
}

static bool radios_are_at_rest(const struct station *station, bool only_leaving)
{
    for (size_t i = 0; i < station->count && timer_is_running(&station->limit); i++) {
        if ((station->berths[i].leaving || !only_leaving) && !is_settled(&station->berths[i]))
            return false;
    }
    return true;
}

static bool reload_can_go_on(const struct station *station)
{
    for (size_t i = 0; i < station->count; i++) {
        const struct berth *berth = &station->berths[i];

        if (berth->detained && radio_is_at_rest(berth->radio) && !must_stay(station, berth))
            return true;
    }
    return station->reload_is_new;
}

static void report_the_unsafe(const struct station *station)
{
    for (size_t i = 0; i < station->count; i++) {
        if (radio_unkey_is_unconfirmed(station->radios[i]))
            log_error("ALARM: radio %s may still be transmitting, and shackd stops; switch it off, "
                      "or mend its link and run shackd --safe",
                      name_of(&station->berths[i]));
    }
}

static bool leavers_are_done(struct station *station)
{
    bool saved = true;

    if (!radios_are_at_rest(station, true))
        return false;
    timer_stop(&station->limit);
    for (size_t i = 0; i < station->count; i++) {
        const struct berth *berth = &station->berths[i];

        if (berth->leaving) {
            store_hurry(berth->store);
            saved &= !store_is_saving(berth->store) && !radio_is_saving(berth->radio);
        }
    }
    return saved;
}

static void check_phase(void *context)
{
    struct station *station = context;

    if (station->phase == PHASE_STARTING && radios_are_at_rest(station, false)) {
        station->phase = PHASE_RUNNING;
        timer_stop(&station->limit);
        station->host.ready(station->host.context);
    } else if (station->phase == PHASE_RUNNING && reload_can_go_on(station) &&
               leavers_are_done(station)) {
        finish_reload(station);
    } else if (station->phase == PHASE_STOPPING && leavers_are_done(station)) {
        station->phase = PHASE_STOPPED;
        report_the_unsafe(station);
        station->host.stopped(station->host.context);
    }
}

static void send_away(struct berth *berth, const char *why)
{
    berth->leaving = true;
    radio_shut_down(berth->radio, why);
}

struct station *station_create(struct config *config, const struct station_host *host)
{
    struct station *station = must_alloc(sizeof *station);

    station->host = *host;
    timer_init(&station->check, host->clock, check_phase, station);
    timer_init(&station->limit, host->clock, check_phase, station);
    timer_start(&station->limit, START_LIMIT);
    take_config(station, config);
    return station;
}

void station_reload(struct station *station, struct config *config)
{
    if (station->phase != PHASE_RUNNING)
        return;
    config_destroy(station->next_config);
    station->next_config = config_hold(config);
    station->reload_is_new = true;
    timer_start(&station->limit, STOP_LIMIT);
    for (size_t i = 0; i < station->count; i++) {
        struct berth *berth = &station->berths[i];
        const struct radio_config *wanted = config_find_radio(config, name_of(berth));

        if (wanted && radio_config_equal(wanted, radio_config(berth->radio)))
            continue;
        log_info("radio %s: %s", name_of(berth),
                 wanted ? "restarting with new settings" : "removed");
        send_away(berth, "the radio's configuration has changed");
    }
    check_phase_soon(station);
}

void station_shut_down(struct station *station)
{
    if (station->phase >= PHASE_STOPPING)
        return;
    station->phase = PHASE_STOPPING;
    timer_start(&station->limit, STOP_LIMIT);
    for (size_t i = 0; i < station->count; i++)
        send_away(&station->berths[i], "shackd is stopping");
    check_phase_soon(station);
}

void station_destroy(struct station *station)
{
    for (size_t i = 0; i < station->count; i++)
        close_berth(&station->berths[i]);
    if (station->lines)
        station_lines_destroy(station->lines);
    config_destroy(station->next_config);
    timer_stop(&station->check);
    timer_stop(&station->limit);
    free(station->radios);
    free(station->berths);
    free(station);
}

/* For front ends */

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
    if (station->retiring)
        radio_client_left(station->retiring, client, departure);
}

#include "daemon/station/station.h"

#include <stdlib.h>
#include <strings.h>

#include "daemon/io/log.h"
#include "daemon/station/berths.h"

/* How long radios that do not come to rest may hold up the start, and the exit or a reload. */
#define START_LIMIT (3 * SECONDS)
#define STOP_LIMIT (6 * SECONDS)

/* The end of a reload */

/* A successor learns from the stored marker that a silence is owed. */
static bool successor_will_silence(const struct station *station, const struct berth *berth)
{
    const struct radio_config *successor =
        config_find_radio(station->next_config, berth_name(berth));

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
            log_error(
                "radio %s: it keeps its old settings until it is surely off the air; mend its "
                "link, or restart shackd if those settings are at fault",
                berth_name(berth));
        count += berth->detained;
    }
    return count;
}

static void finish_reload(struct station *station)
{
    bool whole = detain_the_unsafe(station) == 0;

    station->reload_is_new = false;
    berths_take_config(station, station->next_config);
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

void station_check_soon(void *context)
{
    struct station *station = context;

    if (station->phase != PHASE_RUNNING || station->next_config)
        timer_start(&station->check, 0);
}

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
                      berth_name(&station->berths[i]));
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
    berths_take_config(station, config);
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
        const struct radio_config *wanted = config_find_radio(config, berth_name(berth));

        if (wanted && radio_config_equal(wanted, radio_config(berth->radio)))
            continue;
        log_info("radio %s: %s", berth_name(berth),
                 wanted ? "restarting with new settings" : "removed");
        send_away(berth, "the radio's configuration has changed");
    }
    station_check_soon(station);
}

void station_shut_down(struct station *station)
{
    if (station->phase >= PHASE_STOPPING)
        return;
    station->phase = PHASE_STOPPING;
    timer_start(&station->limit, STOP_LIMIT);
    for (size_t i = 0; i < station->count; i++)
        send_away(&station->berths[i], "shackd is stopping");
    station_check_soon(station);
}

void station_destroy(struct station *station)
{
    for (size_t i = 0; i < station->count; i++)
        berth_close(&station->berths[i]);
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

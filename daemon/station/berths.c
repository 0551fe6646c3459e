#include "daemon/station/berths.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *berth_name(const struct berth *berth)
{
    return radio_config(berth->radio)->name;
}

/* The radios' events */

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
    static const struct radio_events events = { on_radio_changed, on_announcement,
                                                station_check_soon, check_interlock };
    const struct station_host *host = &station->host;
    struct store *store = store_create(host->clock, host->disk, radio, station_check_soon, station);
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

void berth_close(struct berth *berth)
{
    radio_destroy(berth->radio);
    store_destroy(berth->store);
    config_destroy(berth->config);
}

static struct berth *find_berth(const struct station *station, const char *name)
{
    for (size_t i = 0; i < station->count; i++) {
        if (strcmp(berth_name(&station->berths[i]), name) == 0)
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
    struct berth *successor = find_berth(station, berth_name(old));

    station->retiring = old->radio;
    for (struct observer *observer = station->observers; observer; observer = observer->next) {
        if (observer->retired)
            observer->retired(observer, old->radio, successor ? successor->radio : NULL);
    }
    station->retiring = NULL;
    berth_close(old);
}

static bool stays(const struct berth *berth)
{
    return !berth->leaving || berth->detained;
}

/* A wire opens its devices only on a later turn, so the radios that leave have let go by then. */
void berths_take_config(struct station *station, struct config *config)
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
        if (old[i].detained && !find_berth(station, berth_name(&old[i])))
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

/* Sends N1MM's RadioInfo for each radio that names destinations. A datagram leaves from inside the
 * notice of the change, so it is ahead of whatever the station does next, such as keying. */
#include "daemon/net/front_end.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "daemon/net/n1mm/destination.h"
#include "protocol/reports/n1mm.h"

#define HEARTBEAT (10 * SECONDS)

/* It lives as long as its radio. A change to its keys makes a reload replace both. */
struct sender {
    struct sender *next;
    struct radio *radio;
    struct endpoints endpoints;
    struct destination *destinations[ENDPOINTS_MAX];
    char host_name[N1MM_TEXT_MAX + 1];
    struct radio_info info;
    struct text datagram; /* the last that was sent */
    uint64_t used;        /* the turn at which it was last tuned or keyed */
    struct timer heartbeat;
};

struct senders {
    const struct front_host *host;
    struct observer observer;
    struct sender *first;
    uint64_t turn;
};

static void send_datagram(void *context)
{
    struct sender *sender = context;

    for (size_t i = 0; i < sender->endpoints.count; i++)
        destination_send(sender->destinations[i]);
    timer_start(&sender->heartbeat, HEARTBEAT);
}

static void send_if_changed(struct sender *sender)
{
    struct text fresh = { 0 };

    n1mm_write(&sender->info, &fresh);
    bool changed = strcmp(text_string(&fresh), text_string(&sender->datagram)) != 0;

    text_free(&sender->datagram);
    sender->datagram = fresh;
    if (changed)
        send_datagram(sender);
}

static bool share_a_listener(const struct sender *a, const struct sender *b)
{
    for (size_t i = 0; i < a->endpoints.count; i++) {
        if (endpoints_include(&b->endpoints, &a->endpoints.each[i]))
            return true;
    }
    return false;
}

static bool is_more_active(const struct sender *a, const struct sender *b)
{
    if (a->info.transmitting != b->info.transmitting)
        return a->info.transmitting;
    return a->used != b->used ? a->used > b->used : a->info.number < b->info.number;
}

static void send_news(struct senders *senders)
{
    for (struct sender *sender = senders->first; sender; sender = sender->next) {
        const struct sender *active = sender;

        for (const struct sender *other = senders->first; other; other = other->next) {
            if (share_a_listener(sender, other) && is_more_active(other, active))
                active = other;
        }
        sender->info.active_number = active->info.number;
        send_if_changed(sender);
    }
}

static void describe(struct radio_info *info, const struct radio_state *state)
{
    info->tuning = tuning_of(state);
    info->split = state->dial.split || info->tuning.tx != info->tuning.rx;
    info->transmitting = state_is_transmitting(state);
    info->connected = state->online;
}

static bool waits_to_key(const struct radio_state *state)
{
    return state->tx.state == TX_CHANGING_OVER && state->tx.owner[0] && !state->ptt;
}

/* The end of the list if the radio has none. */
static struct sender **place_of(struct senders *senders, const struct radio *radio)
{
    struct sender **place = &senders->first;

    while (*place && (*place)->radio != radio)
        place = &(*place)->next;
    return place;
}

static void on_changed(struct observer *observer, struct radio *radio,
                       const struct radio_state *state)
{
    struct senders *senders = CONTAINER_OF(observer, struct senders, observer);
    struct sender *sender = *place_of(senders, radio);

    if (!sender)
        return;
    const struct radio_info before = sender->info;

    describe(&sender->info, state);
    bool tuned =
        !tuning_equal(&before.tuning, &sender->info.tuning) && state->topics[TOPIC_SCAN].count == 0;

    if (tuned || before.transmitting != sender->info.transmitting)
        sender->used = ++senders->turn;
    /* A key request has waited for this tuning. A listener that will not switch while it takes the
     * radio to be on the air would otherwise stay on the old band. */
    if (before.transmitting && waits_to_key(state) && before.tuning.tx != sender->info.tuning.tx) {
        sender->info.transmitting = false;
        send_if_changed(sender);
        sender->info.transmitting = true;
    }
    send_news(senders);
}

static void warn_of_twins(const struct senders *senders, const struct sender *sender)
{
    for (const struct sender *other = senders->first; other; other = other->next) {
        if (other->info.number == sender->info.number && share_a_listener(sender, other))
            log_warning("radios %s and %s send RadioInfo to one listener, both as radio %d; set "
                        "n1mm_radio_nr, or it will jump between their frequencies",
                        other->info.radio, sender->info.radio, sender->info.number);
    }
}

/* NULL if the radio names no destination. */
static struct sender *sender_create(const struct senders *senders, struct radio *radio)
{
    const struct report_config *config = &radio_config(radio)->report;
    struct endpoints endpoints;
    struct outcome checked_before;
    struct radio_state state;

    if (!endpoints_parse(config->n1mm_to, N1MM_PORT, &endpoints, &checked_before) ||
        endpoints.count == 0)
        return NULL;
    struct sender *sender = must_alloc(sizeof *sender);

    sender->radio = radio;
    sender->endpoints = endpoints;
    gethostname(sender->host_name, sizeof sender->host_name - 1);
    sender->info = (struct radio_info){
        .station = config->n1mm_station[0] ? config->n1mm_station : sender->host_name,
        .radio = radio_config(radio)->name,
        .call = config->n1mm_call,
        .number = config->n1mm_radio_nr,
    };
    radio_view(radio, NULL, &state);
    describe(&sender->info, &state);
    timer_init(&sender->heartbeat, senders->host->clock, send_datagram, sender);
    for (size_t i = 0; i < endpoints.count; i++)
        sender->destinations[i] = destination_create(senders->host, sender->info.radio,
                                                     &endpoints.each[i], &sender->datagram);
    warn_of_twins(senders, sender);
    return sender;
}

static void remove_sender(struct sender **place)
{
    struct sender *sender = *place;

    *place = sender->next;
    sender->info.connected = false;
    send_if_changed(sender);
    for (size_t i = 0; i < sender->endpoints.count; i++)
        destination_destroy(sender->destinations[i]);
    timer_stop(&sender->heartbeat);
    text_free(&sender->datagram);
    free(sender);
}

static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    struct sender **place = place_of(CONTAINER_OF(observer, struct senders, observer), radio);

    if (*place)
        remove_sender(place);
}

static void add_senders(struct observer *observer)
{
    struct senders *senders = CONTAINER_OF(observer, struct senders, observer);

    for (struct radio *const *radio = station_radios(senders->host->station); *radio; radio++) {
        struct sender **place = place_of(senders, *radio);

        if (!*place)
            *place = sender_create(senders, *radio);
    }
    send_news(senders);
}

static void *create(const struct front_host *host)
{
    struct senders *senders = must_alloc(sizeof *senders);

    senders->host = host;
    return senders;
}

static bool configure(void *self UNUSED, struct config *config UNUSED,
                      struct outcome *outcome UNUSED)
{
    return true;
}

static void open_senders(void *self)
{
    struct senders *senders = self;

    senders->observer =
        (struct observer){ .changed = on_changed, .retired = on_retired, .reloaded = add_senders };
    station_observe(senders->host->station, &senders->observer);
    add_senders(&senders->observer);
}

static void destroy(void *self)
{
    struct senders *senders = self;

    while (senders->first)
        remove_sender(&senders->first);
    if (senders->host->station)
        station_unobserve(senders->host->station, &senders->observer);
    free(senders);
}

const struct front_end n1mm_front_end = { create, configure, open_senders, destroy };

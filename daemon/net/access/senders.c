#include "daemon/net/access/senders.h"

#include <stdlib.h>

#include "daemon/io/log.h"

/* With NULL, those of every radio. */
static void forget(struct senders *senders, const struct radio *radio)
{
    for (struct sender **link = &senders->first; *link;) {
        struct sender *sender = *link;

        if (radio && sender->radio != radio) {
            link = &sender->next;
        } else {
            *link = sender->next;
            free(sender);
        }
    }
}

static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    forget(CONTAINER_OF(observer, struct senders, observer), radio);
}

void senders_note(struct senders *senders, struct station *station, const struct sender *sender)
{
    struct sender *known = senders->first;

    if (!senders->station) {
        senders->station = station;
        senders->observer.retired = on_retired;
        station_observe(station, &senders->observer);
    }
    while (known && known->radio != sender->radio)
        known = known->next;
    if (!known) {
        known = must_alloc(sizeof *known);
        known->next = senders->first;
        senders->first = known;
    }
    struct sender *next = known->next;

    *known = *sender;
    known->next = next;
}

void senders_release(struct senders *senders)
{
    forget(senders, NULL);
    if (senders->station)
        station_unobserve(senders->station, &senders->observer);
}

static bool keyer_shows(const struct radio_state *state, const char *name)
{
    const struct value *value = details_get(&state->topics[TOPIC_KEYER], name);

    return value && value->number;
}

static bool is_on_air(const struct sender *sender)
{
    struct radio_state state;

    radio_view(sender->radio, NULL, &state);
    if (sender->is_pattern)
        return state.topics[TOPIC_PATTERN].count > 0;
    /* A time-out keeps its owner, and must not be cleared from here. */
    return (state.tx.owner[0] && state.tx.state != TX_TIMED_OUT) || state.tx.left != NEVER ||
           state.tx.state == TX_CHANGING_OVER || keyer_shows(&state, "sending") ||
           keyer_shows(&state, "key_down");
}

/* The guard raises its own alarm if the radio does not obey. */
static void ignore_answer(void *context UNUSED, const struct outcome *outcome UNUSED)
{
}

void sender_cut_off(const struct sender *sender, const char *why)
{
    static const struct command stop = { .kind = COMMAND_STOP };
    struct client warden = { .grant = &grant_everything };

    if (!is_on_air(sender))
        return;
    log_warning("radio %s: stopping it: %s", radio_config(sender->radio)->name, why);
    string_format(warden.name, sizeof warden.name, "shackd (%s)", why);

    struct ticket *ticket = radio_request(sender->radio, &warden, &stop, ignore_answer, NULL);
    if (ticket)
        ticket_cancel(ticket);
    radio_client_left(sender->radio, &warden, DEPARTURE_LOST);
}

#include "daemon/net/subscribers.h"

#include <stdlib.h>

#include "protocol/json/rpc.h"
#include "protocol/json/state.h"

struct subscribers {
    struct observer observer;
    struct station *station;
    struct subscription *first;
    struct text line;
};

static void write_notification(struct text *out, const struct radio_state *state)
{
    rpc_open_notification(out, "state");
    json_state(out, "params", state);
    rpc_close(out);
}

/* A reload may take the right from a subscriber, and give it back. */
static bool may_view(const struct subscription *subscription)
{
    struct outcome ignored;

    return radio_check_rights(subscription->radio, &subscription->session->client, RIGHT_VIEW,
                              &ignored);
}

static bool can_take(const struct subscription *subscription)
{
    return may_view(subscription) && !session_is_congested(subscription->session);
}

static void deliver(struct subscription *subscription, const struct text *line)
{
    text_add_bytes(&subscription->session->output, line->data, line->length);
    session_wake(subscription->session);
}

static void on_change(struct observer *observer, struct radio *radio,
                      const struct radio_state *state)
{
    struct subscribers *subscribers = CONTAINER_OF(observer, struct subscribers, observer);
    struct text *line = &subscribers->line;

    text_clear(line);
    for (struct subscription *each = subscribers->first; each; each = each->next) {
        if (each->radio != radio)
            continue;
        each->behind = !can_take(each);
        if (each->behind)
            continue;
        if (line->length == 0)
            write_notification(line, state);
        deliver(each, line);
    }
}

static void on_announcement(struct observer *observer, struct radio *radio, const char *method,
                            const char *members)
{
    struct subscribers *subscribers = CONTAINER_OF(observer, struct subscribers, observer);
    struct text *line = &subscribers->line;

    text_clear(line);
    rpc_open_notification(line, method);
    json_open(line, "params", '{');
    json_string(line, "radio", radio_config(radio)->name);
    json_raw(line, NULL, members);
    json_close(line, '}');
    rpc_close(line);
    for (struct subscription *each = subscribers->first; each; each = each->next) {
        if (each->radio == radio && can_take(each))
            deliver(each, line);
    }
}

static void notify(struct session *session, const char *method)
{
    rpc_open_notification(&session->output, method);
    json_raw(&session->output, "params", "{}");
    rpc_close(&session->output);
    session_wake(session);
}

static void tell_of_reload(struct subscription *subscription)
{
    if (!session_is_congested(subscription->session))
        notify(subscription->session, "reloaded");
}

static void on_retired(struct observer *observer, struct radio *radio, struct radio *successor)
{
    struct subscribers *subscribers = CONTAINER_OF(observer, struct subscribers, observer);

    for (struct subscription *each = subscribers->first, *next; each; each = next) {
        next = each->next;
        if (each->radio != radio)
            continue;
        if (successor) {
            each->radio = successor;
            each->behind = true;
            continue;
        }
        if (*each->own == each && !each->sibling)
            tell_of_reload(each);
        subscriptions_remove(each->own, radio);
    }
}

static void on_reloaded(struct observer *observer)
{
    struct subscribers *subscribers = CONTAINER_OF(observer, struct subscribers, observer);

    for (struct subscription *each = subscribers->first; each; each = each->next) {
        if (*each->own == each)
            tell_of_reload(each);
    }
}

struct subscribers *subscribers_create(struct station *station)
{
    struct subscribers *subscribers = must_alloc(sizeof *subscribers);

    subscribers->observer.changed = on_change;
    subscribers->observer.announced = on_announcement;
    subscribers->observer.retired = on_retired;
    subscribers->observer.reloaded = on_reloaded;
    subscribers->station = station;
    station_observe(station, &subscribers->observer);
    return subscribers;
}

void subscribers_destroy(struct subscribers *subscribers)
{
    station_unobserve(subscribers->station, &subscribers->observer);
    text_free(&subscribers->line);
    free(subscribers);
}

void subscriptions_add(struct subscribers *subscribers, struct subscription **own,
                       struct session *session, struct radio *radio)
{
    struct subscription *added = must_alloc(sizeof *added);

    subscriptions_remove(own, radio);
    *added = (struct subscription){ .next = subscribers->first,
                                    .link = &subscribers->first,
                                    .own = own,
                                    .session = session,
                                    .radio = radio,
                                    .behind = true };
    if (added->next)
        added->next->link = &added->next;
    subscribers->first = added;
    while (*own)
        own = &(*own)->sibling;
    *own = added;
}

void subscriptions_remove(struct subscription **own, const struct radio *radio)
{
    while (*own) {
        struct subscription *each = *own;

        if (radio && each->radio != radio) {
            own = &each->sibling;
            continue;
        }
        *own = each->sibling;
        *each->link = each->next;
        if (each->next)
            each->next->link = each->link;
        free(each);
    }
}

void subscriptions_catch_up(struct subscription *own)
{
    for (struct subscription *each = own; each; each = each->sibling) {
        struct radio_state state;

        if (!each->behind || !may_view(each))
            continue;
        if (session_is_congested(each->session))
            return;
        each->behind = false;
        radio_view(each->radio, NULL, &state);
        write_notification(&each->session->output, &state);
    }
}

void subscriptions_tell_news(const struct subscription *own, struct session *session)
{
    if (session_is_congested(session))
        return;
    if (own && (session->news & NEWS_RIGHTS))
        notify(session, "reloaded");
    if (own && (session->news & NEWS_CLIENTS) && grant_anywhere(session->client.grant))
        notify(session, "clients");
    session->news = 0;
}

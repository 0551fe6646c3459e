/* The conversation with the station: the greeting, the heartbeat, and what comes back. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/fields.h"
#include "clients/shackctl/tunnel/inside.h"
#include "protocol/json/write.h"

/* Three in a row may be late, and a second is left for the radio to unkey. The station gives
 * up on the connection before we do, at TUNNEL_DEAD_AFTER. */
#define BEAT_EVERY (500 * MILLISECONDS)
#define BEAT_PARAMS "\"seconds\":2,\"close_after\":3"

void tunnel_say(struct tunnel *tunnel, const char *format, ...)
{
    char line[512];
    va_list args;

    va_start(args, format);
    vsnprintf(line, sizeof line, format, args);
    va_end(args);
    tunnel->host.say(tunnel->host.context, line);
}

void tunnel_request(struct tunnel *tunnel, int64_t id, const char *method, const char *members)
{
    struct text line = { 0 };

    if (tunnel->phase == PHASE_DOWN)
        return;
    json_open(&line, NULL, '{');
    if (id != 0)
        json_int(&line, "id", id);
    json_string(&line, "method", method);
    text_printf(&line, ",\"params\":{%s}}", members);
    tunnel->host.send(tunnel->host.context, text_string(&line));
    text_free(&line);
}

static void beat(struct tunnel *tunnel)
{
    tunnel_request(tunnel, ID_HEARTBEAT, "heartbeat", BEAT_PARAMS);
    tunnel->next_beat = tunnel->now + BEAT_EVERY;
}

/* The answers come in this order, so the last one means that all the rest is known. */
static void ask_about_radios(struct tunnel *tunnel)
{
    struct text members = { 0 };

    tunnel_request(tunnel, ID_WHOAMI, "whoami", "");
    tunnel_request(tunnel, ID_RADIOS, "list_radios", "");
    for (const struct far_radio *radio = tunnel->radios; radio; radio = radio->next) {
        text_clear(&members);
        json_string(&members, "radio", radio->name);
        tunnel_request(tunnel, 0, "subscribe", text_string(&members));
    }
    tunnel_request(tunnel, ID_GREETED, "heartbeat", BEAT_PARAMS);
    text_free(&members);
}

void tunnel_link_up(struct tunnel *tunnel, nanos now)
{
    tunnel->now = tunnel->answered = now;
    tunnel->phase = PHASE_GREETING;
    beat(tunnel);
    ask_about_radios(tunnel);
}

void tunnel_link_down(struct tunnel *tunnel, nanos now)
{
    tunnel->now = now;
    if (tunnel->phase == PHASE_READY)
        tunnel->down_since = now;
    tunnel->phase = PHASE_DOWN;
    for (struct far_radio *radio = tunnel->radios; radio; radio = radio->next)
        far_radio_lose_link(radio);
}

bool tunnel_link_is_dead(const struct tunnel *tunnel, nanos now)
{
    return tunnel->phase != PHASE_DOWN && now - tunnel->answered >= TUNNEL_DEAD_AFTER;
}

bool tunnel_is_ready(const struct tunnel *tunnel)
{
    return tunnel->phase == PHASE_READY;
}

static struct outcome outcome_of(const cJSON *reply)
{
    const cJSON *error = field(reply, "error");
    struct outcome outcome = outcome_ok;
    enum reason reason = REASON_UNSUPPORTED; /* stands for one that only a newer daemon knows */

    for (enum reason known = REASON_OK + 1; known < REASON_COUNT; known++) {
        if (field_is(field(error, "data"), "reason", reason_name(known)))
            reason = known;
    }
    if (!field(reply, "result"))
        outcome_set(&outcome, reason, "%s", field_text(error, "message"));
    return outcome;
}

static void take_own_result(struct tunnel *tunnel, int64_t id, const cJSON *result)
{
    struct outcome absent;

    for (struct far_radio *radio = tunnel->radios; radio; radio = radio->next) {
        if (id == ID_WHOAMI)
            far_radio_take_rights(radio, field(field(result, "rights"), radio->name));
        else if (id == ID_RADIOS)
            far_radio_describe(radio, find_named(result, radio->name, "radio", &absent));
    }
    if (id == ID_WHOAMI)
        string_copy(tunnel->name, sizeof tunnel->name, field_text(result, "name"));
    if (id == ID_GREETED)
        tunnel->phase = PHASE_READY;
    /* Only an answer shows that the link works both ways. */
    tunnel->answered = tunnel->now;
}

static void take_reply(struct tunnel *tunnel, int64_t id, const cJSON *reply)
{
    const struct outcome outcome = outcome_of(reply);
    const cJSON *result = field(reply, "result");
    struct far_radio *radio = tunnel->radios;

    if (id < ID_RELAYED && result) {
        take_own_result(tunnel, id, result);
        return;
    }
    while (radio && !far_radio_settle(radio, id, result, &outcome))
        radio = radio->next;
    if (!radio && !result)
        tunnel_say(tunnel, "the station says: %s", outcome.message);
}

void tunnel_hear(struct tunnel *tunnel, const struct text *line, nanos now)
{
    cJSON *message = cJSON_Parse(text_string(line));
    const cJSON *params = field(message, "params");
    int64_t id = 0;

    tunnel->now = now;
    if (json_integer(field(message, "id"), 1, tunnel->last_id, &id) || field(message, "error"))
        take_reply(tunnel, id, message);
    else if (field_is(message, "method", "reloaded"))
        ask_about_radios(tunnel);
    for (struct far_radio *radio = tunnel->radios; radio; radio = radio->next) {
        if (field_is(message, "method", "state") && field_is(params, "radio", radio->name))
            far_radio_take_state(radio, params);
    }
    cJSON_Delete(message);
}

nanos tunnel_run(struct tunnel *tunnel, nanos now)
{
    nanos next = NEVER;

    tunnel->now = now;
    if (tunnel->phase != PHASE_DOWN) {
        if (now >= tunnel->next_beat)
            beat(tunnel);
        next = tunnel->next_beat;
    }
    for (size_t i = 0; i < COUNT_OF(tunnel->programs); i++) {
        nanos due = tunnel->programs[i] ? program_run(tunnel->programs[i]) : NEVER;

        next = MIN(next, due);
    }
    return next;
}

struct tunnel *tunnel_create(const struct tunnel_host *host, nanos grace)
{
    struct tunnel *tunnel = must_alloc(sizeof *tunnel);

    tunnel->host = *host;
    tunnel->grace = grace;
    tunnel->last_id = ID_RELAYED;
    return tunnel;
}

struct far_radio *tunnel_add_radio(struct tunnel *tunnel, const char *name)
{
    struct far_radio *radio = must_alloc(sizeof *radio);

    radio->next = tunnel->radios;
    radio->tunnel = tunnel;
    string_copy(radio->name, sizeof radio->name, name);
    radio->listed = true;
    radio->state.name = radio->name;
    radio->state.topics = radio->topics;
    radio->offline_since = NEVER;
    json_read_caps(NULL, &radio->read);
    tunnel->radios = radio;
    return radio;
}

void tunnel_destroy(struct tunnel *tunnel)
{
    while (tunnel->radios) {
        struct far_radio *radio = tunnel->radios;

        tunnel->radios = radio->next;
        for (struct errand *errand = radio->errands, *next; errand; errand = next) {
            next = errand->next;
            free(errand);
        }
        read_caps_release(&radio->read);
        free(radio);
    }
    free(tunnel);
}

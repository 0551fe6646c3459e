/* The clients of a shack. */
#include "daemon/net/json_session.h"
#include "daemon/net/kenwood/kenwood_session.h"
#include "daemon/net/rigctld_session.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define PATIENCE (600 * SECONDS)
#define FULL_SOCKET ((size_t)1 << 20)

static struct peer *of(struct transport *transport)
{
    return CONTAINER_OF(transport, struct peer, transport);
}

static void on_send(struct transport *transport, const char *bytes, size_t count)
{
    text_add_bytes(&of(transport)->received, bytes, count);
}

static size_t on_backlog(struct transport *transport)
{
    return of(transport)->backlog;
}

static void on_want_input(struct transport *transport, bool wanted)
{
    struct peer *peer = of(transport);

    peer->wants_input = wanted;
    if (wanted && peer->unsent.length > 0)
        timer_start(&peer->pump, 0);
}

static void on_watch_closely(struct transport *transport, bool closely)
{
    of(transport)->watched_closely = closely;
}

static void on_close(struct transport *transport)
{
    of(transport)->closing = true;
    timer_start(&of(transport)->pump, 0);
}

static void pump(void *context)
{
    struct peer *peer = context;
    struct text input = peer->unsent;

    if (peer->closing) {
        peer_kill(peer);
    } else if (peer->session && peer->wants_input && input.length > 0) {
        peer->unsent = (struct text){ 0 };
        session_feed(peer->session, input.data, input.length);
        text_free(&input);
    }
}

static struct peer *add_peer(struct shack *shack, const char *protocol, char *name)
{
    struct peer *peer = must_alloc(sizeof *peer);
    int number = 1;

    for (const struct peer *each = shack->peers; each; each = each->next)
        number++;
    string_format(name, CLIENT_NAME_SIZE, "%s peer%d", protocol, number);
    peer->transport =
        (struct transport){ on_send, on_backlog, on_want_input, on_watch_closely, on_close };
    peer->shack = shack;
    peer->wants_input = true;
    peer->next = shack->peers;
    shack->peers = peer;
    timer_init(&peer->pump, &shack->clock, pump, peer);
    return peer;
}

struct peer *peer_json(struct shack *shack)
{
    char name[CLIENT_NAME_SIZE];
    struct peer *peer = add_peer(shack, "json", name);

    peer->session = json_session_create(&peer->transport, shack->station, shack->subscribers, name);
    peer->session->client.grant = &grant_everything;
    return peer;
}

struct peer *peer_kenwood(struct shack *shack)
{
    char name[CLIENT_NAME_SIZE];
    struct peer *peer = add_peer(shack, "kenwood", name);

    peer->session = kenwood_session_create(&peer->transport, shack->station,
                                           station_radios(shack->station)[0], name);
    peer->session->client.grant = &grant_everything;
    return peer;
}

struct peer *peer_rigctld(struct shack *shack, const char *radio)
{
    char name[CLIENT_NAME_SIZE];
    struct outcome outcome;
    struct peer *peer = add_peer(shack, "rigctld", name);
    struct radio *found =
        station_find(shack->station, radio ? radio : shack->config->radios[0].name, &outcome);

    assert_non_null(found);
    peer->session = rigctld_session_create(&peer->transport, shack->station, found, name);
    peer->session->client.grant = &grant_everything;
    return peer;
}

void peer_send(struct peer *peer, const char *text)
{
    text_add(&peer->unsent, text);
    pump(peer);
}

void peer_end_input(struct peer *peer)
{
    shack_await(peer->shack, PATIENCE, !peer->session || peer->unsent.length == 0);
    if (peer->session)
        session_end_input(peer->session);
}

void peer_kill(struct peer *peer)
{
    if (peer->session)
        session_destroy(peer->session);
    peer->session = NULL;
    timer_stop(&peer->pump);
}

void peer_stall(struct peer *peer, bool stalled)
{
    peer->backlog = stalled ? FULL_SOCKET : 0;
    if (!stalled && peer->session)
        session_wake(peer->session);
}

void peers_free(struct shack *shack)
{
    while (shack->peers) {
        struct peer *peer = shack->peers;

        shack->peers = peer->next;
        peer_kill(peer);
        cJSON_Delete(peer->last);
        text_free(&peer->unsent);
        text_free(&peer->received);
        text_free(&peer->last_text);
        free(peer);
    }
}

/* 0 until that many have come. */
static size_t length_of_lines(const struct text *text, int lines)
{
    for (size_t i = 0; i < text->length; i++) {
        if (text->data[i] == '\n' && --lines == 0)
            return i + 1;
    }
    return 0;
}

const char *peer_ask(struct peer *peer, const char *text, int lines)
{
    peer_send(peer, text);
    shack_await(peer->shack, PATIENCE, length_of_lines(&peer->received, lines) > 0);
    text_clear(&peer->last_text);
    text_add_bytes(&peer->last_text, peer->received.data, length_of_lines(&peer->received, lines));
    text_drop_front(&peer->received, peer->last_text.length);
    return text_string(&peer->last_text);
}

int peer_start(struct peer *peer, const char *method, const char *params)
{
    struct text line = { 0 };

    text_printf(&line, "{'id':%d,'method':'%s','params':{%s}}\n", ++peer->last_id, method, params);
    for (char *quote = line.data; (quote = strchr(quote, '\''));)
        *quote = '"';
    peer_send(peer, line.data);
    text_free(&line);
    return peer->last_id;
}

static char *find_reply(const struct peer *peer, int id)
{
    char opening[48];

    string_format(opening, sizeof opening, "{\"jsonrpc\":\"2.0\",\"id\":%d,", id);
    return strstr(text_string(&peer->received), opening);
}

bool peer_has_reply(const struct peer *peer, int id)
{
    return find_reply(peer, id) != NULL;
}

const cJSON *peer_reply(struct peer *peer, int id)
{
    shack_await(peer->shack, PATIENCE, peer_has_reply(peer, id));
    char *line = find_reply(peer, id);
    size_t length = strcspn(line, "\n") + 1;

    cJSON_Delete(peer->last);
    peer->last = cJSON_ParseWithLength(line, length);
    assert_non_null(peer->last);
    memmove(line, line + length, strlen(line + length) + 1);
    peer->received.length -= length;
    return peer->last;
}

const cJSON *peer_call(struct peer *peer, const char *method, const char *params)
{
    const cJSON *reply = peer_reply(peer, peer_start(peer, method, params));

    if (!json_at(reply, "result"))
        fail_msg("%s {%.200s}: %s", method, params, json_text_at(reply, "error.message"));
    return json_at(reply, "result");
}

const char *peer_refused(struct peer *peer, const char *method, const char *params,
                         const char *reason)
{
    const cJSON *reply = peer_reply(peer, peer_start(peer, method, params));

    if (!json_at(reply, "error"))
        fail_msg("%s {%.200s} was not refused", method, params);
    if (strcmp(json_text_at(reply, "error.data.reason"), reason) != 0)
        fail_msg("%s {%.200s} was refused as %s, not %s: %s", method, params,
                 json_text_at(reply, "error.data.reason"), reason,
                 json_text_at(reply, "error.message"));
    return json_text_at(reply, "error.message");
}

/* Clients that do anything at any time, and count what they are owed. */
#include "daemon/io/log.h"
#include "tests/unit/simulation/world.h"
#include "tests/unit/support/check.h"

#define BURST_MAX 5
#define FLOOD 90 /* more than a radio's queue holds */

#define REPLY_OPENING "{\"jsonrpc\":\"2.0\",\"id\":"
#define STATE_OPENING "{\"jsonrpc\":\"2.0\",\"method\":\"state\",\"params\":{\"radio\":\""

static bool starts_with(const char *text, const char *opening)
{
    return strncmp(text, opening, strlen(opening)) == 0;
}

/* Reading */

static void settle(struct user *user, size_t index, bool refused)
{
    user->owed_count--;
    memmove(&user->owed[index], &user->owed[index + 1],
            (user->owed_count - index) * sizeof user->owed[0]);
    user->lines_read = 0;
    user->world->tally->replies++;
    user->world->tally->refusals += refused;
}

static void read_state(struct user *user, const char *line)
{
    for (size_t i = 0; i < user->world->subject_count; i++) {
        if (starts_with(line + strlen(STATE_OPENING), user->world->subjects[i].config->name)) {
            text_clear(&user->heard[i]);
            text_add(&user->heard[i], line);
        }
    }
}

static void read_json(struct user *user, const char *line)
{
    char *rest = NULL;

    if (starts_with(line, STATE_OPENING))
        read_state(user, line);
    if (!starts_with(line, REPLY_OPENING))
        return;
    long id = strtol(line + strlen(REPLY_OPENING), &rest, 10);
    for (size_t i = 0; i < user->owed_count; i++) {
        if (user->owed[i].id == id) {
            settle(user, i, starts_with(rest, ",\"error\""));
            return;
        }
    }
    fail_msg("%s got a reply that it was not owed: %s", user->name, line);
}

static void read_rigctld(struct user *user, const char *line)
{
    if (user->owed_count == 0)
        fail_msg("%s got a reply that it was not owed: %s", user->name, line);

    const struct owed *owed = &user->owed[0];
    bool is_report = starts_with(line, "RPRT ");
    bool refused = starts_with(line, "RPRT -");
    bool is_first = user->lines_read++ == 0;
    bool fits = owed->extended ? !is_first || starts_with(line, owed->request->name)
                : refused      ? is_first
                               : is_report == (owed->request->values == 0);

    if (!fits)
        fail_msg("%s is out of step: %s got \"%s\"", user->name, owed->request->name, line);
    if (is_report || (!owed->extended && user->lines_read == owed->request->values))
        settle(user, 0, refused);
}

void user_read(struct user *user)
{
    struct peer *peer = user->peer;

    if (!peer)
        return;
    for (char *line = peer->received.data, *end; peer->received.length && *line; line = end + 1) {
        end = strchr(line, '\n');
        if (!end)
            fail_msg("%s got part of a line: %s", user->name, line);
        *end = '\0';
        log_debug("%s < %.300s", user->name, line);
        (user->subject ? read_rigctld : read_json)(user, line);
    }
    text_clear(&peer->received);
    if (peer->session)
        return;
    if (!user->leaving || user->owed_count > 0)
        fail_msg("%s was closed with %zu replies owed", user->name, user->owed_count);
    user_release(user);
}

/* Sending */

static const struct request *any_request(struct dice *dice, const struct request *table)
{
    unsigned total = 0;

    for (const struct request *row = table; row->weight; row++)
        total += row->weight;
    for (unsigned roll = dice_roll(dice, total); roll >= table->weight; table++)
        roll -= table->weight;
    return table;
}

static void add_json(struct user *user, struct subject *subject, struct text *out)
{
    const struct request *request = any_request(&user->world->dice, json_requests);
    struct text method = subject_expand(subject, request->name);
    struct text args = subject_expand(subject, request->args);
    int id = ++user->peer->last_id;

    text_printf(out, "{'id':%d,'method':'%s','params':{'radio':'%s'%s%s}}\n", id, method.data,
                subject->config->name, args.length ? "," : "", text_string(&args));
    for (char *quote = out->data; (quote = strchr(quote, '\''));)
        *quote = '"';
    user->owed[user->owed_count++] = (struct owed){ .request = request, .id = id };
    text_free(&method);
    text_free(&args);
}

static void add_rigctld(struct user *user, struct text *out)
{
    struct dice *dice = &user->world->dice;
    const struct request *request = any_request(dice, rigctld_requests);
    struct text args = subject_expand(user->subject, request->args);
    bool extended = dice_one_in(dice, 3);

    text_add(out, extended ? "+" : "");
    if (request->code && dice_one_in(dice, 2))
        text_add_char(out, request->code);
    else
        text_printf(out, "\\%s", request->name);
    text_printf(out, "%s%s\n", args.length ? " " : "", text_string(&args));
    user->owed[user->owed_count++] = (struct owed){ .request = request, .extended = extended };
    text_free(&args);
}

static void send_requests(struct user *user)
{
    struct dice *dice = &user->world->dice;
    struct subject *subject = world_any_subject(user->world);
    unsigned count = dice_one_in(dice, 200) ? FLOOD
                     : dice_one_in(dice, 3) ? 1 + dice_roll(dice, BURST_MAX)
                                            : 1;

    for (; count > 0 && user->owed_count < OWED_MAX - 1; count--) {
        struct text line = { 0 };

        if (user->subject)
            add_rigctld(user, &line);
        else
            add_json(user, subject, &line);
        log_info("%s > %.*s", user->name, (int)line.length - 1, line.data);
        text_add(&user->peer->unsent, line.data);
        text_free(&line);
    }
    peer_send(user->peer, "");
}

/* Coming and going */

static void arrive(struct user *user)
{
    struct world *world = user->world;

    user->subject = dice_one_in(&world->dice, 2) ? world_any_subject(world) : NULL;
    user->peer = user->subject ? peer_rigctld(world->shack, user->subject->config->name)
                               : peer_json(world->shack);
    string_copy(user->name, sizeof user->name, user->peer->session->client.name);
    log_info("%s connects to %s", user->name, user->subject ? user->subject->config->name : "all");
}

static void leave(struct user *user)
{
    static const struct request quit = { .name = "quit" };

    if (user->subject && !dice_one_in(&user->world->dice, 3)) {
        log_info("%s > q", user->name);
        user->owed[user->owed_count++] = (struct owed){ .request = &quit };
        user->leaving = true;
        peer_send(user->peer, "q\n");
    } else if (user->peer->unsent.length == 0) {
        log_info("%s ends its input", user->name);
        user->leaving = true;
        peer_end_input(user->peer);
    }
}

void user_resume_reading(struct user *user)
{
    if (!user->peer || !user->peer->backlog)
        return;
    log_info("%s reads again", user->name);
    peer_stall(user->peer, false);
}

void user_release(struct user *user)
{
    if (user->peer)
        peer_kill(user->peer);
    for (size_t i = 0; i < COUNT_OF(user->heard); i++)
        text_free(&user->heard[i]);
    user->peer = NULL;
    user->leaving = false;
    user->owed_count = 0;
    user->lines_read = 0;
}

void user_act(struct user *user)
{
    unsigned roll = dice_roll(&user->world->dice, 100);

    if (!user->peer) {
        arrive(user);
    } else if (roll < 3) {
        log_info("%s vanishes", user->name);
        user_release(user);
    } else if (user->peer->backlog && roll < 40) {
        user_resume_reading(user);
    } else if (roll < 6) {
        log_info("%s stops reading", user->name);
        peer_stall(user->peer, true);
    } else if (!user->leaving) {
        (roll < 11 ? leave : send_requests)(user);
    }
}

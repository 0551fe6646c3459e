/* shackctl tunnel: which radios to offer, and on which ports. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/command.h"
#include "clients/shackctl/tunnel/loop.h"
#include "protocol/json/read.h"

#define FIRST_PORT 4532
#define DEFAULT_GRACE (600 * SECONDS)
#define GRACE_MAX (86400 * SECONDS)

struct offers {
    struct offer *all; /* with room for every radio */
    size_t count;
};

static bool is_taken(const struct offers *offers, int port)
{
    for (size_t i = 0; i < offers->count; i++) {
        if (offers->all[i].port == port)
            return true;
    }
    return false;
}

/* A `port` of 0 takes the station's own number, if it has one. */
static bool add_offer(struct session *session, struct offers *offers, const cJSON *radio,
                      int64_t port)
{
    const char *name = field_text(radio, "name");

    for (size_t i = 0; i < offers->count; i++) {
        if (strcmp(offers->all[i].radio, name) == 0)
            return usage_fail(session, "%s is named twice; programs can share its one port", name);
    }
    if (!field(radio, "vfo_settle"))
        return session_fail(session, STATUS_REFUSED, REASON_UNSUPPORTED,
                            "the station's shackd is too old for the tunnel; update it");
    if (port == 0)
        json_integer(field(radio, "rigctld_port"), 1, UINT16_MAX, &port);
    if (port != 0 && is_taken(offers, (int)port))
        return usage_fail(session, "two radios would have port %d; choose another with %s=PORT",
                          (int)port, name);
    offers->all[offers->count++] = (struct offer){ name, (int)port };
    return true;
}

/* "hf" or "hf=4540" */
static bool take_word(struct session *session, struct offers *offers, const cJSON *radios,
                      const char *word)
{
    const char *number = strchr(word, '=');
    int64_t port = 0;
    char name[64];
    struct outcome unknown;

    string_format(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const cJSON *radio = find_named(radios, name, "radio", &unknown);

    if (!radio)
        return session_fail(session, STATUS_USAGE, REASON_UNKNOWN_RADIO, "%s", unknown.message);
    if (number && (number[1 + strspn(number + 1, "0123456789")] != '\0' ||
                   !decimal_parse(number + 1, 1, &port) || port < 1 || port > UINT16_MAX))
        return usage_fail(session, "a port is a number from 1 to 65535, as in %s=4540", name);
    return add_offer(session, offers, radio, port);
}

static bool choose(struct session *session, const struct order *order, const cJSON *radios,
                   struct offers *offers)
{
    int spare = FIRST_PORT;

    for (int i = 0; i < order->word_count; i++) {
        if (!take_word(session, offers, radios, order->words[i]))
            return false;
    }
    for (const cJSON *radio = first_item(radios); radio && !order->word_count;
         radio = radio->next) {
        if (!add_offer(session, offers, radio, 0))
            return false;
    }
    /* Even numbers, since Hamlib leaves the odd ones to rotators. */
    for (size_t i = 0; i < offers->count; i++) {
        while (is_taken(offers, spare))
            spare += 2;
        if (offers->all[i].port == 0)
            offers->all[i].port = spare;
    }
    return true;
}

/* The first connection has asked about the certificate and found the token. The tunnel makes its
 * own, which never waits. */
static bool serve(struct session *session, const struct offers *offers, nanos grace)
{
    static const int signals[] = { SIGINT, SIGTERM, SIGHUP, 0 };
    const struct target target = *socket_link_target(session->link);

    session->link->ops->destroy(session->link);
    session->link = NULL;
    session_catch_signals(session, signals);
    return tunnel_serve(session, &target, offers->all, offers->count, grace);
}

static bool run_tunnel(struct session *session, struct order *order)
{
    const char *option = session_option(session, "--grace=");
    nanos grace = DEFAULT_GRACE;

    if (option && (!decimal_parse(option, SECONDS, &grace) || grace < 0 || grace > GRACE_MAX))
        return usage_fail(session, "--grace takes seconds, from 0 to 86400");
    const cJSON *radios = session_call(session, "list_radios", NULL);

    if (!radios)
        return false;
    if (!first_item(radios))
        return session_fail(session, STATUS_REFUSED, REASON_DENIED,
                            "you may view no radio here; give a token with $SHACKD_TOKEN or "
                            "--token-file, or run shackctl remember");
    struct offers offers = { must_alloc((size_t)cJSON_GetArraySize(radios) * sizeof *offers.all),
                             0 };
    bool served = choose(session, order, radios, &offers) && serve(session, &offers, grace);

    free(offers.all);
    return served;
}

const struct command tunnel_commands[] = {
    { .name = "tunnel",
      .usage = "[RADIO[=PORT]...] [--grace SECONDS]",
      .max_words = ANY_NUMBER,
      .run = run_tunnel,
      .options = (const char *const[]){ "--grace=", NULL },
      .summary = "Offer a far station's radios as local rigctld ports",
      .details = "Each radio that is named, or else every one, gets a port on localhost: the one\n"
                 "given, or the station's own number. It runs until Ctrl-C, and reconnects by\n"
                 "itself. Without the link, the station unkeys within 3 s, and programs can still\n"
                 "read the last state for --grace seconds; the default is 600.\n"
                 "\n  shackctl -H wss://shack.example.org tunnel\n"
                 "  shackctl -H wss://shack.example.org tunnel hf=4540\n" },
    { 0 },
};

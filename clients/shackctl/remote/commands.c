/* Commands about which stations this user trusts. */
#include "clients/shackctl/remote/commands.h"

#include <stdlib.h>

#include "clients/shackctl/remote/asking.h"
#include "clients/shackctl/remote/hosts.h"
#include "clients/shackctl/remote/remote.h"
#include "clients/shackctl/table.h"

static bool fail_with(struct session *session, enum status status, const struct outcome *outcome)
{
    return session_fail(session, status, outcome->reason, "%s", outcome->message);
}

static struct target *need_wss(struct session *session, const char *command)
{
    struct target *target = socket_link_target(session->link);

    if (target && target->scheme == SCHEME_WSS)
        return target;
    session_set_failure(session, STATUS_USAGE, REASON_INVALID,
                        "say which station: shackctl -H wss://HOST %s", command);
    return NULL;
}

static void say_fingerprint(struct session *session, const char *fingerprint)
{
    session_say(session, session->json ? "\"%s\"" : "%s", fingerprint);
}

static bool run_fingerprint(struct session *session, struct order *order UNUSED)
{
    const struct target *given = socket_link_target(session->link);
    char address[sizeof given->name] = "wss://";
    struct target target;
    struct outcome outcome;

    if (given)
        string_format(address, sizeof address, "wss://%s",
                      given->scheme == SCHEME_TCP ? given->host : given->authority);
    if (!target_parse(address, &target, &outcome))
        return fail_with(session, STATUS_USAGE, &outcome);
    /* A pin that nothing matches ends the connection straight after the handshake. */
    string_copy(target.fingerprint, sizeof target.fingerprint, "none");
    struct remote *remote = remote_create(&target, session->timeout);

    remote_connect(remote);
    while (remote_state(remote) == REMOTE_CONNECTING)
        remote_wait(remote, NEVER, -1);
    if (remote_stranger(remote))
        say_fingerprint(session, remote_stranger(remote));
    else
        fail_with(session, STATUS_UNREACHABLE, remote_failure(remote));
    remote_destroy(remote);
    return session->status == STATUS_DONE;
}

static bool run_remember(struct session *session, struct order *order UNUSED)
{
    struct target *target = need_wss(session, "remember");
    char typed[2 * SECRET_SIZE];
    struct outcome outcome;

    if (!target)
        return false;
    if (target->token[0] == '\0' && ask_for_token(target, typed, sizeof typed) &&
        !target_set_token(target, typed, "the answer", &outcome))
        return fail_with(session, STATUS_USAGE, &outcome);
    /* An empty line opens the connection, which tries the certificate and the token. */
    if (!session->link->ops->send(session->link, "", &outcome))
        return fail_with(session, STATUS_UNREACHABLE, &outcome);
    if (!hosts_remember(target, &outcome))
        return fail_with(session, STATUS_REFUSED, &outcome);
    if (!session->json)
        session_say(session, "remembered %s, with %s token", target->name,
                    target->token[0] ? "its" : "no");
    return true;
}

static bool run_forget(struct session *session, struct order *order UNUSED)
{
    const struct target *target = need_wss(session, "forget");
    struct outcome outcome;

    if (!target)
        return false;
    if (!hosts_forget(target, &outcome))
        return fail_with(session, STATUS_REFUSED, &outcome);
    if (!session->json)
        session_say(session, "forgot %s", target->name);
    return true;
}

static void say_hosts_as_json(struct session *session, const struct hosts *hosts)
{
    cJSON *list = cJSON_CreateArray();

    for (size_t i = 0; i < hosts->count; i++) {
        const struct target *entry = &hosts->entries[i];
        cJSON *item = cJSON_CreateObject();

        cJSON_AddStringToObject(item, "host", entry->name);
        cJSON_AddItemToObject(item, "fingerprint",
                              entry->fingerprint[0] ? cJSON_CreateString(entry->fingerprint)
                                                    : cJSON_CreateNull());
        cJSON_AddBoolToObject(item, "token", entry->token[0] != '\0');
        cJSON_AddItemToArray(list, item);
    }
    session_say_json(session, list);
    cJSON_Delete(list);
}

static void say_hosts(struct session *session, const struct hosts *hosts)
{
    struct table table = { 0 };

    if (hosts->count == 0)
        session_say(session, "no station is remembered");
    for (size_t i = 0; i < hosts->count; i++) {
        const struct target *entry = &hosts->entries[i];

        text_add(table_cell(&table), entry->name);
        text_add(table_cell(&table), entry->token[0] ? "token" : "no token");
        text_add(table_cell(&table),
                 entry->fingerprint[0] ? entry->fingerprint : "trusted by the system");
    }
    table_finish(&table, 3, session);
}

static bool run_hosts(struct session *session, struct order *order UNUSED)
{
    struct hosts hosts = { 0 };
    struct outcome outcome;

    if (!hosts_load(&hosts, &outcome))
        fail_with(session, STATUS_REFUSED, &outcome);
    else if (session->json)
        say_hosts_as_json(session, &hosts);
    else
        say_hosts(session, &hosts);
    free(hosts.entries);
    return session->status == STATUS_DONE;
}

const struct command remote_commands[] = {
    { .name = "fingerprint",
      .usage = "[-H wss://HOST:PORT]",
      .run = run_fingerprint,
      .summary = "Show the fingerprint of a station's certificate",
      .details =
          "Run it on the station's own computer, and compare what others are shown with it.\n"
          "Without -H it asks port 8530 there.\n" },
    { .name = "remember",
      .usage = "-H wss://HOST:PORT",
      .run = run_remember,
      .summary = "Keep a station's fingerprint and your token for it",
      .details = "It asks for what the options and $SHACKD_TOKEN do not give, and tries both.\n"
                 "\n  shackctl -H wss://shack.local remember\n" },
    { .name = "hosts",
      .usage = "",
      .run = run_hosts,
      .summary = "List the remembered stations",
      .details = "They are kept in ~/.config/shackd/hosts.\n" },
    { .name = "forget",
      .usage = "-H wss://HOST:PORT",
      .run = run_forget,
      .summary = "Drop a station's fingerprint and token",
      .details = "The token stays valid until the station revokes it.\n" },
    { 0 },
};

/* `shackctl token`, `whoami` and `clients` */
#include <time.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/table.h"

static void add_time(struct text *out, double since_1970)
{
    time_t when = (time_t)since_1970;
    char spelt[32] = "?";
    struct tm parts;

    if (gmtime_r(&when, &parts))
        strftime(spelt, sizeof spelt, "%Y-%m-%d %H:%M UTC", &parts);
    text_add(out, spelt);
}

static void add_headings(struct table *table, const char *const *headings)
{
    for (; *headings; headings++)
        text_add(table_cell(table), *headings);
}

/* True if the result is still to be put into words. */
static bool needs_words(struct session *session, const cJSON *result)
{
    if (result && session->json)
        session_say_json(session, result);
    return result && !session->json;
}

static bool list_tokens(struct session *session)
{
    const cJSON *tokens = session_call(session, "list_tokens", NULL);
    struct table table = { 0 };

    if (!needs_words(session, tokens))
        return tokens != NULL;
    if (!first_item(tokens)) {
        session_say(session, "there are no tokens; make one with: shackctl token add NAME RIGHTS");
        return true;
    }
    add_headings(&table, (const char *const[]){ "NAME", "RIGHTS", "CREATED", "CONNECTIONS", NULL });
    for (const cJSON *token = first_item(tokens); token; token = token->next) {
        text_add(table_cell(&table), field_text(token, "name"));
        text_add(table_cell(&table), field_text(token, "rights"));
        add_time(table_cell(&table), field_number(token, "created"));
        text_printf(table_cell(&table), "%.0f", field_number(token, "connections"));
    }
    table_finish(&table, 4, session);
    return true;
}

/* The secret is alone on standard output, so that a script can take it. */
static bool add_token(struct session *session, struct order *order)
{
    if (order->word_count < 2)
        return usage_fail(session, "give a name and rights, as in: shackctl token add phone "
                                   "view hf:tune,transmit");
    cJSON *params = cJSON_CreateObject();
    struct text rights = { 0 };

    cJSON_AddStringToObject(params, "name", order_take(order));
    while (order->word_count > 0)
        text_printf(&rights, "%s ", order_take(order));
    cJSON_AddStringToObject(params, "rights", text_string(&rights));
    text_free(&rights);

    const cJSON *token = session_call(session, "create_token", params);
    if (!needs_words(session, token))
        return token != NULL;
    session_say(session, "%s", field_text(token, "secret"));
    fprintf(stderr, "copy this token now: it cannot be shown again%s\n",
            field_flag(token, "stored")
                ? ""
                : "; state_dir is off, so it lasts only until shackd stops");
    return true;
}

static bool revoke_token(struct session *session, struct order *order)
{
    if (order->word_count != 1)
        return usage_fail(session, "give the name of one token; shackctl token lists them");
    const char *name = order_take(order);
    cJSON *params = cJSON_CreateObject();

    cJSON_AddStringToObject(params, "name", name);

    const cJSON *result = session_call(session, "revoke_token", params);
    if (needs_words(session, result))
        session_say(session, "revoked %s", name);
    return result != NULL;
}

static bool run_token(struct session *session, struct order *order)
{
    if (order_take_word(order, "add") || order_take_word(order, "create"))
        return add_token(session, order);
    if (order_take_word(order, "revoke"))
        return revoke_token(session, order);
    order_take_word(order, "list");
    return order->word_count == 0
               ? list_tokens(session)
               : usage_fail(session, "token takes list, add NAME RIGHTS or revoke NAME");
}

static bool run_whoami(struct session *session, struct order *order UNUSED)
{
    const cJSON *self = session_call(session, "whoami", NULL);
    const cJSON *radio = first_item(field(self, "rights"));
    const char *token = field_text(self, "token");
    struct table table = { 0 };

    if (!needs_words(session, self))
        return self != NULL;
    session_say(session, "%s, with %s%s%s", field_text(self, "name"),
                *token ? "token " : "no token", token, radio ? "" : " and no rights");
    for (; radio; radio = radio->next) {
        text_add(table_cell(&table), radio->string ? radio->string : "");

        struct text *rights = table_cell(&table);
        for (const cJSON *right = first_item(radio); cJSON_IsString(right); right = right->next)
            text_printf(rights, "%s%s", rights->length > 0 ? ", " : "", right->valuestring);
    }
    table_finish(&table, 2, session);
    return true;
}

static bool run_clients(struct session *session, struct order *order UNUSED)
{
    const cJSON *clients = session_call(session, "list_clients", NULL);
    struct table table = { 0 };

    if (!needs_words(session, clients))
        return clients != NULL;
    add_headings(&table, (const char *const[]){ "CLIENT", "TOKEN", "SINCE", "", NULL });
    for (const cJSON *client = first_item(clients); client; client = client->next) {
        text_add(table_cell(&table), field_text(client, "name"));
        text_add(table_cell(&table), field_text(client, "token"));
        add_time(table_cell(&table), field_number(client, "since"));
        text_add(table_cell(&table), field_flag(client, "transmitting") ? "transmitting" : "");
    }
    table_finish(&table, 4, session);
    return true;
}

const struct command tokens_commands[] = {
    { .name = "token",
      .usage = "[list | add NAME RIGHTS | revoke NAME]",
      .max_words = ANY_NUMBER,
      .run = run_token,
      .summary = "Make, list and revoke the tokens that let others in",
      .details = "The rights are view, tune, transmit, admin and all. Those with no radio before\n"
                 "them hold for every radio, and come first. Revoking ends the token's\n"
                 "connections and its transmission. All this needs admin on every radio.\n"
                 "\n  shackctl token add phone all\n"
                 "  shackctl token add guest view hf:tune,transmit\n"
                 "  shackctl token revoke guest\n" },
    { .name = "whoami",
      .usage = "",
      .run = run_whoami,
      .summary = "Show what you may do with each radio",
      .details = "" },
    { .name = "clients",
      .usage = "",
      .run = run_clients,
      .summary = "Show who is connected",
      .details = "Someone who may only view sees neither addresses nor the names of tokens.\n" },
    { 0 },
};

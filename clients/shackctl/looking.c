/* Commands that change nothing. */
#include <signal.h>
#include <string.h>
#include <time.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/table.h"
#include "clients/shackctl/wording.h"

static void word_name(const cJSON *state, struct text *out)
{
    text_add(out, field_text(state, "radio"));
}

static const struct {
    const char *title;
    wording *word;
} columns[] = {
    { "RADIO", word_name }, { "FREQUENCY", word_freq }, { "MODE", word_mode },
    { "VFO", word_vfo },    { "STATE", word_activity }, { "NOTES", word_notes },
};

static void say_table(struct session *session, const cJSON *states)
{
    struct table table = { 0 };

    for (size_t i = 0; i < COUNT_OF(columns); i++)
        text_add(table_cell(&table), columns[i].title);
    for (const cJSON *state = first_item(states); state; state = state->next) {
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            columns[i].word(state, table_cell(&table));
    }
    table_finish(&table, COUNT_OF(columns), session);
}

static bool collect_states(struct session *session, const struct order *order, cJSON *states)
{
    for (const cJSON *radio = first_item(order->radios); radio; radio = radio->next) {
        if (order->radio && radio != order->radio)
            continue;
        const cJSON *state = session_call(session, "get_state", params_for(radio));

        if (!state)
            return false;
        cJSON_AddItemToArray(states, cJSON_Duplicate(state, true));
    }
    return true;
}

static bool run_status(struct session *session, struct order *order)
{
    cJSON *states = cJSON_CreateArray();
    bool good = collect_states(session, order, states);

    if (good && session->json)
        session_say_json(session, order->radio ? states->child : states);
    else if (good)
        say_table(session, states);
    good = good && (!order->radio || check_online(session, states->child));
    cJSON_Delete(states);
    return good;
}

static void word_change(const cJSON *state, struct text *out)
{
    time_t now = time(NULL);
    struct tm utc = { 0 };

    gmtime_r(&now, &utc);
    text_printf(out, "%02d:%02d:%02dZ", utc.tm_hour, utc.tm_min, utc.tm_sec);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        struct text cell = { 0 };

        columns[i].word(state, &cell);
        if (cell.length > 0)
            text_printf(out, "  %s", cell.data);
        text_free(&cell);
    }
}

static bool run_watch(struct session *session, struct order *order)
{
    session_catch_signals(session, (const int[]){ SIGINT, SIGTERM, 0 });
    if (session_call(session, "subscribe", params_for(order->radio))) {
        for (cJSON *state; (state = session_next_state(session)); cJSON_Delete(state))
            say_state(session, state, word_change);
    }
    return session->interrupted;
}

static struct freq_range range_of(const cJSON *object)
{
    return (struct freq_range){ field_freq(object, "min_hz"), field_freq(object, "max_hz") };
}

/* A list of names, of things that have names, or of ranges. */
static void word_list(const cJSON *list, struct text *out)
{
    const char *separator = "";

    for (const cJSON *item = first_item(list); item; item = item->next) {
        if (*field_text(item, "refusal"))
            continue; /* a function that this radio cannot run */
        text_add(out, separator);
        separator = ", ";
        if (field(item, "min_hz"))
            text_add(out, freq_pretty_range(range_of(item)).text);
        else
            text_add(out, cJSON_IsString(item) ? item->valuestring : field_text(item, "name"));
    }
    if (!*separator)
        text_add(out, cJSON_IsString(list) ? list->valuestring : "none");
}

static struct text *ability(struct table *table, const char *title)
{
    text_printf(table_cell(table), "  %s", title);
    return table_cell(table);
}

/* The finest step stands for one that only the driver knows. */
static void say_tuning(const cJSON *radio, struct text *out)
{
    freq_t step = field_freq(radio, "step_hz");

    text_add(out, freq_pretty_range(range_of(radio)).text);
    if (step > 1)
        text_printf(out, " in steps of %s", freq_pretty(step).text);
    else
        text_add(out, ", as nearly as its synthesizer can");
}

static void say_abilities(struct session *session, const cJSON *radio)
{
    struct table table = { 0 };
    double port = field_number(radio, "rigctld_port");

    session_say(session, "%s: %s %s (%s)", field_text(radio, "name"), field_text(radio, "maker"),
                field_text(radio, "title"), field_text(radio, "model"));
    say_tuning(radio, ability(&table, "tunes"));
    text_add(ability(&table, "frequency"),
             field_flag(radio, "reads_freq") ? "read from the radio" : "assumed: cannot be read");
    word_list(field(radio, "modes"), ability(&table, "modes"));
    text_add(ability(&table, "squelch"), field_flag(radio, "has_dcd") ? "sensed" : "not sensed");
    if (field_flag(radio, "is_generator")) {
        text_add(ability(&table, "output"), "a signal generator: no tx_timeout and no tx_bands");
    } else {
        text_add(ability(&table, "ptt"), field_text(radio, "ptt"));
        text_printf(ability(&table, "tx_timeout"), "%g s", field_number(radio, "tx_timeout"));
        word_list(field(radio, "tx_bands"), ability(&table, "tx_bands"));
    }
    if (port > 0)
        text_printf(ability(&table, "rigctld_port"), "%g", port);
    word_list(field(radio, "functions"), ability(&table, "functions"));
    table_finish(&table, 2, session);
}

static bool run_radios(struct session *session, struct order *order)
{
    if (session->json) {
        session_say_json(session, order->radio ? order->radio : order->radios);
        return true;
    }
    for (const cJSON *radio = first_item(order->radios); radio; radio = radio->next) {
        if (!order->radio || radio == order->radio)
            say_abilities(session, radio);
    }
    return true;
}

const struct command looking_commands[] = {
    { .name = "status",
      .usage = "[RADIO]",
      .radio = RADIO_ONE_OR_ALL,
      .run = run_status,
      .summary = "Show every radio, or one, as a table",
      .details =
          "The exit code is 3 if the radio that you name is offline. --json gives the whole\n"
          "state, with the model's own fields.\n" },
    { .name = "watch",
      .usage = "[RADIO]",
      .radio = RADIO_ONE_OR_ALL,
      .run = run_watch,
      .summary = "Print a line at each change, until Ctrl-C",
      .details = "Each line has the time in UTC, then the columns of status.\n" },
    { .name = "radios",
      .usage = "[RADIO]",
      .radio = RADIO_ONE_OR_ALL,
      .run = run_radios,
      .summary = "Show what each radio can do",
      .details = "That is its range, modes, keying, transmit limits and own functions.\n" },
    { 0 },
};

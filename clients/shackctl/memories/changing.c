/* Recalling, storing, editing, deleting and swapping memories. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/shackctl/dial.h"
#include "clients/shackctl/memories/verbs.h"
#include "clients/shackctl/wording.h"
#include "protocol/memory/memory.h"

static cJSON *params_for_number(const struct order *order, double number)
{
    cJSON *params = params_for(order->radio);

    cJSON_AddNumberToObject(params, "number", number);
    return params;
}

static const cJSON *call_on(struct session *session, const struct order *order, const char *method,
                            const cJSON *memory)
{
    if (!memory)
        return NULL;
    return session_call(session, method, params_for_number(order, field_number(memory, "number")));
}

static bool parse_on_dial(const struct order *order, const char *text, struct typed_freq *typed,
                          struct outcome *why)
{
    struct freq_range range = { field_freq(order->radio, "min_hz"),
                                field_freq(order->radio, "max_hz") };

    return dial_parse(text, range, typed, why);
}

static bool add_freq(struct session *session, const struct order *order, const char *option,
                     cJSON *params, const char *key)
{
    const char *text = session_option(session, option);
    struct typed_freq typed;
    struct outcome why;

    if (!text)
        return true;
    if (!parse_on_dial(order, text, &typed, &why))
        return fail_to_read(session, &why);
    if (typed.has_sign)
        return usage_fail(session, "give a whole frequency, not the step %s", text);
    field_add_freq(params, key, typed.freq);
    return true;
}

static bool add_duplex(struct session *session, const struct order *order, cJSON *params)
{
    const char *shift = session_option(session, "--shift=");
    const char *tx = session_option(session, "--tx=");
    struct typed_freq typed = { 0 };
    struct outcome ignored;

    if (shift && tx)
        return usage_fail(session, "give --shift or --tx, not both");
    if (tx) {
        bool off = strcasecmp(tx, "off") == 0;

        cJSON_AddStringToObject(params, "duplex", off ? "off" : "split");
        return off || add_freq(session, order, "--tx=", params, "offset_hz");
    }
    if (!shift)
        return true;
    if (strcasecmp(shift, "none") != 0 && strcasecmp(shift, "off") != 0 &&
        (!freq_parse(shift, &typed, &ignored) ||
         (typed.freq != 0 && !(typed.has_sign && typed.has_unit))))
        return usage_fail(session, "--shift takes a sign and a unit, as in -600k, or none");
    const char *sign = typed.freq < 0 ? "-" : "+";

    cJSON_AddStringToObject(params, "duplex", typed.freq == 0 ? "none" : sign);
    field_add_freq(params, "offset_hz", llabs(typed.freq));
    return true;
}

static bool add_tone(struct session *session, cJSON *params)
{
    const char *text = session_option(session, "--tone=");
    struct typed_freq typed = { 0 };
    struct outcome ignored;
    int tone;

    if (!text)
        return true;
    if (strcasecmp(text, "none") != 0 && strcasecmp(text, "off") != 0 &&
        !(freq_parse(text, &typed, &ignored) && tone_from_freq(typed.freq, &tone)))
        return usage_fail(session, "--tone takes %d to %d Hz, as in 88.5, or none", TONE_MIN / 10,
                          TONE_MAX / 10);
    field_add_freq(params, "tone_hz", typed.freq);
    return true;
}

static void add_text(struct session *session, const char *option, cJSON *params, const char *key)
{
    if (session_option(session, option))
        cJSON_AddStringToObject(params, key, session_option(session, option));
}

/* Sends the options as fields, and shows the memory as it then is. `name` may be empty. */
static bool write_fields(struct session *session, const struct order *order, const char *method,
                         int number, const char *name)
{
    cJSON *params = params_for_number(order, number);

    if (*name)
        cJSON_AddStringToObject(params, "name", name);
    else
        add_text(session, "--name=", params, "name");
    add_text(session, "--mode=", params, "mode");
    add_text(session, "--comment=", params, "comment");
    if (session_option(session, "--skip") || session_option(session, "--no-skip"))
        cJSON_AddBoolToObject(params, "skip", session_option(session, "--skip") != NULL);
    if (!add_freq(session, order, "--freq=", params, "hz") || !add_duplex(session, order, params) ||
        !add_tone(session, params)) {
        cJSON_Delete(params);
        return false;
    }
    return session_call(session, method, params) &&
           say_memory(session, "Stored ",
                      session_call(session, "get_memory", params_for_number(order, number)));
}

/* "store 3 145.500" would put the dial there, under a name that says otherwise. */
static bool check_name(struct session *session, const struct order *order, const char *name)
{
    struct typed_freq typed;
    struct outcome ignored;
    size_t digits = strspn(name, "0123456789");
    bool is_band = digits > 0 && strcasecmp(name + digits, "m") == 0;

    return session_option(session, "--freq=") || is_band ||
           !parse_on_dial(order, name, &typed, &ignored) || typed.has_sign ||
           usage_fail(session,
                      "put --freq before \"%s\" to store that frequency, or --name to "
                      "store the dial under that name",
                      name);
}

bool memories_store(struct session *session, struct order *order)
{
    char name[VALUE_SIZE];
    int number = 0;
    bool numbered = order->word_count > 0 && number_parse(order->words[0], &number);

    if (numbered)
        order_take(order);
    order_take_rest(order, name);
    if (number > MEMORY_NUMBER_MAX)
        return usage_fail(session, "memories have the numbers 0 to %d; a frequency needs --freq",
                          MEMORY_NUMBER_MAX);
    if (!check_name(session, order, name))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddNumberToObject(params, "from", number);
    cJSON_AddNumberToObject(params, "limit", 1);
    const cJSON *before = session_call(session, "list_memories", params);
    const cJSON *old = first_item(field(before, "memories"));

    if (!before)
        return false;
    say_warning(before);
    if (!numbered)
        number = (int)field_number(before, "first_free");
    if (!write_fields(session, order, "store_memory", number, name))
        return false;
    if (old && (int)field_number(old, "number") == number && !session->json)
        say_memory(session, "It replaces ", old);
    return true;
}

bool memories_edit(struct session *session, struct order *order)
{
    const cJSON *memory = take_memory(session, order);

    return memory &&
           write_fields(session, order, "edit_memory", (int)field_number(memory, "number"), "");
}

bool memories_recall(struct session *session, struct order *order)
{
    const cJSON *memory = take_memory(session, order);
    const cJSON *state = call_on(session, order, "recall_memory", memory);

    if (!state || session->json)
        return say_state(session, state, word_freq);
    say_memory(session, "", memory);
    if (llabs(field_freq(state, "hz") - field_freq(memory, "hz")) >= HZ)
        session_say(session, "The nearest step is %s", freq_pretty(field_freq(state, "hz")).text);
    return true;
}

bool memories_delete(struct session *session, struct order *order)
{
    const cJSON *memory = take_memory(session, order);

    return call_on(session, order, "delete_memory", memory) &&
           say_memory(session, "Deleted ", memory);
}

static bool swap_two(struct session *session, const struct order *order, int number, int other)
{
    cJSON *params = params_for_number(order, number);

    cJSON_AddNumberToObject(params, "other", other);
    return session_call(session, "swap_memories", params) &&
           say_memory(session, "Now ",
                      session_call(session, "get_memory", params_for_number(order, other)));
}

bool memories_swap(struct session *session, struct order *order)
{
    int number = 0;
    int other = 0;

    if (order->word_count == 2 && number_parse(order->words[0], &number) &&
        number_parse(order->words[1], &other))
        return swap_two(session, order, number, other);
    const cJSON *memory = take_memory(session, order);

    return say_state(session, call_on(session, order, "swap_memory", memory), word_freq) &&
           (session->json ||
            say_memory(session, "Stored ", call_on(session, order, "get_memory", memory)));
}

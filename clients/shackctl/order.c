#include "clients/shackctl/order.h"

#include <string.h>
#include <strings.h>

#include "protocol/freq_spelling.h"

const char *order_take(struct order *order)
{
    if (order->word_count == 0)
        return NULL;
    order->word_count--;
    return *order->words++;
}

void order_take_rest(struct order *order, char value[VALUE_SIZE])
{
    value[0] = '\0';
    for (const char *word; (word = order_take(order));) {
        size_t length = strlen(value);

        string_format(value + length, VALUE_SIZE - length, "%s%s", length > 0 ? " " : "", word);
    }
}

bool fail_to_read(struct session *session, const struct outcome *outcome)
{
    enum status status = outcome->reason == REASON_OUT_OF_RANGE ? STATUS_REFUSED : STATUS_USAGE;

    return session_fail(session, status, outcome->reason, "%s", outcome->message);
}

bool order_take_hz(struct session *session, struct order *order, freq_t *freq)
{
    char value[VALUE_SIZE];
    struct typed_freq typed;
    struct outcome outcome;

    order_take_rest(order, value);
    if (!freq_parse(value, &typed, &outcome))
        return fail_to_read(session, &outcome);
    *freq = typed.freq;
    return true;
}

bool switch_parse(const char *word, bool *on)
{
    static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };

    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(word, words[i]) == 0) {
            *on = i % 2 == 1;
            return true;
        }
    }
    return false;
}

bool order_take_word(struct order *order, const char *word)
{
    return order->word_count > 0 && strcasecmp(order->words[0], word) == 0 && order_take(order);
}

bool order_take_switch(struct order *order, bool *on)
{
    if (order->word_count == 0 || !switch_parse(order->words[0], on))
        return false;
    order_take(order);
    return true;
}

const char *order_take_vfo(struct order *order)
{
    static const char *const names[][2] = { { "A", "VFOA" }, { "B", "VFOB" } };

    for (size_t i = 0; order->word_count > 0 && i < COUNT_OF(names); i++) {
        if (strcasecmp(order->words[0], names[i][0]) == 0 ||
            strcasecmp(order->words[0], names[i][1]) == 0) {
            order_take(order);
            return names[i][0];
        }
    }
    return NULL;
}

cJSON *params_for(const cJSON *radio)
{
    cJSON *params = cJSON_CreateObject();

    if (radio)
        cJSON_AddStringToObject(params, "radio", field_text(radio, "name"));
    return params;
}

bool check_online(struct session *session, const cJSON *state)
{
    return field_flag(state, "online") ||
           session_fail(session, STATUS_OFFLINE, REASON_OFFLINE, "%s is offline: %s",
                        field_text(state, "radio"), field_text(state, "offline_reason"));
}

const cJSON *order_state(struct session *session, const struct order *order)
{
    const cJSON *state = session_call(session, "get_state", params_for(order->radio));

    return state && check_online(session, state) ? state : NULL;
}

#include "clients/shackctl/order.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

bool order_take_hz(struct session *session, struct order *order, const char *wanted,
                   struct typed_freq *typed)
{
    char value[VALUE_SIZE];
    struct outcome outcome;

    order_take_rest(order, value);
    if (isalpha((unsigned char)value[0]))
        return usage_fail(session, "give %s, not \"%.40s\"", wanted, value);
    return freq_parse(value, typed, &outcome) || fail_to_read(session, &outcome);
}

bool order_check_unit(struct session *session, const struct order *order,
                      const struct typed_freq *typed)
{
    freq_t step = field_freq(order->radio, "step_hz");

    return typed->has_unit || typed->freq == 0 || llabs(typed->freq) >= step ||
           usage_fail(session, "a bare number is Hz, and %s tunes in steps of %s; add k or M to %s",
                      field_text(order->radio, "name"), freq_pretty(step).text,
                      freq_in_hz(typed->freq).text);
}

bool order_check_finished(struct session *session, const struct order *order)
{
    return order->word_count == 0 ||
           usage_fail(session, "\"%.40s\" is one word too many", order->words[0]);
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

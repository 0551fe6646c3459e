#include "clients/shackctl/scanning/request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/dial.h"
#include "clients/shackctl/order.h"
#include "protocol/memory/memory.h"
#include "protocol/number.h"
#include "protocol/scan/order.h"

const char *const scan_options[] = { "--step=",   "--settle=",   "--dwell=",
                                     "--resume=", "--max-stay=", NULL };

bool scan_check_no_options(struct session *session)
{
    for (const char *const *name = scan_options; *name; name++) {
        if (session_option(session, *name))
            return usage_fail(session, "%.*s counts only when a scan is started; say what to scan",
                              (int)strlen(*name) - 1, *name);
    }
    return true;
}

bool scan_read_count(struct session *session, const char *word, const char *what, int min, int max,
                     int *count)
{
    return whole_number_parse(word, min, max, count) ||
           usage_fail(session, "%s must be a whole number from %d to %d, not \"%.40s\"", what, min,
                      max, word);
}

bool scan_take_freq(struct session *session, struct order *order, freq_t *freq, int *weight)
{
    const struct freq_range range = { field_freq(order->radio, "min_hz"),
                                      field_freq(order->radio, "max_hz") };
    const char *word = order_take(order);
    char value[VALUE_SIZE];
    struct typed_freq typed;
    struct outcome outcome;

    if (!word || isalpha((unsigned char)*word))
        return usage_fail(session, "a frequency is needed%s%.40s; see shackctl help scan",
                          word ? " in place of " : "", word ? word : "");
    bool unit_follows = order->word_count > 0 && isalpha((unsigned char)order->words[0][0]);

    string_format(value, sizeof value, "%s%s", word, unit_follows ? order_take(order) : "");
    char *times = weight ? strpbrk(value, "xX") : NULL;

    if (times) {
        *times = '\0';
        if (!scan_read_count(session, times + 1, "a weight", 1, SCAN_WEIGHT_MAX, weight))
            return false;
    }
    if (!dial_parse(value, range, &typed, &outcome))
        return fail_to_read(session, &outcome);
    *freq = typed.freq;
    return !typed.has_sign || usage_fail(session, "write %.40s without a sign", value);
}

static bool add_next_freq(struct session *session, struct order *order, cJSON *list, int *weight)
{
    freq_t freq = 0;

    return scan_take_freq(session, order, &freq, weight) &&
           cJSON_AddItemToArray(list, cJSON_CreateRaw(freq_in_hz(freq).text));
}

static bool read_list(struct session *session, struct order *order, cJSON *params)
{
    cJSON *channels = cJSON_AddArrayToObject(params, "channels");
    cJSON *weights = cJSON_AddArrayToObject(params, "weights");

    while (order->word_count > 0) {
        int weight = 1;

        if (!add_next_freq(session, order, channels, &weight))
            return false;
        cJSON_AddItemToArray(weights, cJSON_CreateNumber(weight));
    }
    return true;
}

static bool read_range(struct session *session, struct order *order, cJSON *edges)
{
    while (cJSON_GetArraySize(edges) < 2) {
        if (!add_next_freq(session, order, edges, NULL))
            return false;
    }
    return true;
}

static bool read_between(struct session *session, struct order *order, cJSON *edges)
{
    int number = 0;

    if (order->word_count != 2)
        return usage_fail(session, "between takes the numbers of two memories");
    for (const char *word; (word = order_take(order));) {
        if (!scan_read_count(session, word, "a memory", 0, MEMORY_NUMBER_MAX, &number))
            return false;
        cJSON_AddItemToArray(edges, cJSON_CreateNumber(number));
    }
    return true;
}

static bool read_source(struct session *session, struct order *order, cJSON *params)
{
    if (order_take_word(order, "range"))
        return read_range(session, order, cJSON_AddArrayToObject(params, "range"));
    if (order_take_word(order, "between"))
        return read_between(session, order, cJSON_AddArrayToObject(params, "between"));
    if (order_take_word(order, "memories"))
        cJSON_AddTrueToObject(params, "memories");
    else if (order_take_word(order, "band"))
        cJSON_AddTrueToObject(params, "band");
    else if (order_take_word(order, "cb"))
        cJSON_AddStringToObject(params, "cb", order->word_count ? order_take(order) : "cept");
    else
        return read_list(session, order, params);
    return true;
}

static bool read_step(struct session *session, const struct order *order, cJSON *params)
{
    const char *text = session_option(session, "--step=");
    struct typed_freq typed;
    struct outcome outcome;

    if (!text)
        return true;
    if (!freq_parse(text, &typed, &outcome))
        return fail_to_read(session, &outcome);
    field_add_freq(params, "step_hz", typed.freq);
    return order_check_unit(session, order, &typed);
}

static bool read_time(struct session *session, const char *option, const char *name, cJSON *params)
{
    const char *text = session_option(session, option);
    nanos length;

    if (!text)
        return true;
    if (!decimal_parse(text, SECONDS, &length))
        return usage_fail(session, "%.*s takes seconds, such as 0.5, not \"%.40s\"",
                          (int)strlen(option) - 1, option, text);
    cJSON_AddNumberToObject(params, name, (double)length / SECONDS);
    return true;
}

bool scan_read_request(struct session *session, struct order *order, cJSON *params)
{
    return read_source(session, order, params) && read_step(session, order, params) &&
           read_time(session, "--settle=", "settle", params) &&
           read_time(session, "--dwell=", "dwell", params) &&
           read_time(session, "--resume=", "resume", params) &&
           read_time(session, "--max-stay=", "max_stay", params);
}

#include "clients/shackctl/beacons/request.h"

#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/order.h"
#include "protocol/pattern/beacon.h"

bool option_seconds(struct session *session, const char *name, nanos min, nanos *duration)
{
    const char *text = session_option(session, name);

    return !text ||
           (decimal_parse(text, SECONDS, duration) && *duration >= min &&
            *duration <= PATTERN_ELEMENT_MAX) ||
           usage_fail(session, "%.*s takes seconds, from %s to 86400, not \"%.40s\"",
                      (int)strlen(name) - 1, name, min ? "0.001" : "0", text);
}

static bool option_nominal(struct session *session, freq_t *nominal)
{
    const char *text = session_option(session, "--freq=");
    struct outcome outcome;

    return !text || beacon_parse_nominal(text, nominal, &outcome) ||
           usage_fail(session, "--freq: %s", outcome.message);
}

static bool option_offset(struct session *session, const char *name, freq_t *freq)
{
    const char *text = session_option(session, name);
    int name_length = (int)strlen(name) - 1;
    struct typed_freq typed;
    struct outcome outcome;

    if (!text)
        return true;
    if (!freq_parse(text, &typed, &outcome))
        return usage_fail(session, "%.*s: %s", name_length, name, outcome.message);
    *freq = typed.freq;
    return (*freq != 0 && llabs(*freq) <= PATTERN_SHIFT_MAX) ||
           usage_fail(session, "%.*s takes a frequency other than 0, from %s to %s", name_length,
                      name, freq_pretty(-PATTERN_SHIFT_MAX).text,
                      freq_pretty(PATTERN_SHIFT_MAX).text);
}

static bool option_duty(struct session *session, int *duty)
{
    const char *text = session_option(session, "--duty=");
    char *end;

    if (!text)
        return true;
    long percent = strtol(text, &end, 10);

    *duty = (int)percent;
    return (percent >= 1 && percent <= 100 && (*end == '\0' || strcmp(end, "%") == 0)) ||
           usage_fail(session, "--duty takes a whole percentage from 1 to 100, not \"%.40s\"",
                      text);
}

bool recipe_take_options(struct session *session, struct recipe *recipe)
{
    recipe->band = session_option(session, "--band=");
    recipe->once = session_option(session, "--once") != NULL;
    recipe->ignore_clock = session_option(session, "--ignore-clock") != NULL;
    return option_nominal(session, &recipe->nominal) &&
           option_offset(session, "--shift=", &recipe->shift) &&
           option_offset(session, "--span=", &recipe->span) &&
           option_seconds(session, "--element=", PATTERN_ELEMENT_MIN, &recipe->element) &&
           option_seconds(session, "--pause=", 0, &recipe->pause) &&
           option_duty(session, &recipe->duty);
}

static void add_text(cJSON *params, const char *name, const char *text)
{
    if (text)
        cJSON_AddStringToObject(params, name, text);
}

static void add_number(cJSON *params, const char *name, int64_t number, int64_t unit)
{
    if (number)
        cJSON_AddNumberToObject(params, name, (double)number / (double)unit);
}

const cJSON *recipe_send(struct session *session, const struct order *order,
                         const struct recipe *recipe)
{
    cJSON *params = params_for(order->radio);

    add_text(params, "script", recipe->script);
    add_text(params, "text", recipe->text);
    add_text(params, "call", recipe->call);
    add_text(params, "locator", recipe->locator);
    add_text(params, "band", recipe->band);
    add_number(params, "hz", recipe->nominal, HZ);
    add_number(params, "shift_hz", recipe->shift, HZ);
    add_number(params, "span_hz", recipe->span, HZ);
    add_number(params, "element_seconds", recipe->element, SECONDS);
    add_number(params, "pause_seconds", recipe->pause, SECONDS);
    add_number(params, "duty", recipe->duty, 1);
    if (recipe->once)
        cJSON_AddTrueToObject(params, "once");
    if (recipe->ignore_clock)
        cJSON_AddTrueToObject(params, "ignore_clock");
    if (recipe->mode == BEACON_SCRIPT)
        return session_call(session, "start_pattern", params);
    if (recipe->mode == BEACON_WSPR) {
        cJSON_AddNumberToObject(params, "dbm", recipe->dbm);
        return session_call(session, "start_wspr", params);
    }
    if (recipe->mode != BEACON_UNSAID)
        add_text(params, "mode", beacon_mode_names[recipe->mode]);
    return session_call(session, "start_beacon", params);
}

/* Commands that move the dial by steps, bands and channels, and that shift, lock or correct it. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"

static bool call_and_say(struct session *session, const char *method, cJSON *params, wording *part)
{
    return say_state(session, session_call(session, method, params), part);
}

static bool take_number(struct session *session, struct order *order, const char *what, int *number)
{
    const char *word = order_take(order);
    int64_t thousandths = 0;

    if (!word)
        return usage_fail(session, "give %s, as a number", what);
    if (!decimal_parse(word, 1000, &thousandths) || thousandths % 1000 != 0 || thousandths < 0 ||
        thousandths > INT32_MAX)
        return usage_fail(session, "%s is a whole number, not \"%.40s\"", what, word);
    *number = (int)(thousandths / 1000);
    return true;
}

/* 1, -1, or 0 if the next word is neither "up" nor "down". */
static int take_direction(struct order *order)
{
    return order_take_word(order, "up") ? 1 : order_take_word(order, "down") ? -1 : 0;
}

static bool move(struct session *session, struct order *order, const char *method, int direction)
{
    int count = 1;

    if (order->word_count > 0 && !take_number(session, order, "the count", &count))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddNumberToObject(params, "steps", direction * count);
    return call_and_say(session, method, params, word_freq);
}

static void word_step(const cJSON *state, struct text *out)
{
    text_add(out, freq_pretty(field_freq(state, "step_hz")).text);
}

static bool run_step(struct session *session, struct order *order)
{
    int direction = take_direction(order);
    struct typed_freq size = { 0 };

    if (direction != 0)
        return move(session, order, "step", direction);
    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_step);
    if (!order_take_hz(session, order, "up, down or a size such as 25k", &size) ||
        !order_check_unit(session, order, &size))
        return false;
    cJSON *params = params_for(order->radio);

    field_add_freq(params, "hz", size.freq);
    return call_and_say(session, "set_step", params, word_step);
}

static void word_band(const cJSON *state, struct text *out)
{
    text_add(out, *field_text(state, "band") ? field_text(state, "band") : "none");
}

/* "20" and "20M" are 20m too. */
static void add_band(cJSON *params, const char *word)
{
    char name[VALUE_SIZE];
    size_t digits = strspn(word, "0123456789");
    bool is_metres = digits > 0 && strlen(word + digits) <= 1 && strchr("mM", word[digits]);

    string_format(name, sizeof name, "%.*sm", (int)digits, word);
    cJSON_AddStringToObject(params, "band", is_metres ? name : word);
}

static bool run_band(struct session *session, struct order *order)
{
    int direction = take_direction(order);

    if (direction != 0)
        return move(session, order, "set_band", direction);
    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_band);
    const char *band = order_take(order);

    order_take_word(order, "m");
    if (!order_check_finished(session, order))
        return false;
    cJSON *params = params_for(order->radio);

    add_band(params, band);
    return call_and_say(session, "set_band", params, word_freq);
}

static bool run_cb(struct session *session, struct order *order)
{
    const char *plan = order_take_word(order, "uk") ? "uk" : "cept";
    int channel = 0;

    if (!order_take_word(order, "cept") && !order_take_word(order, "fcc") &&
        order->word_count > 1 && order_take_word(order, "80"))
        plan = "80";
    if (!take_number(session, order, "the channel", &channel))
        return false;
    if (order->word_count > 0)
        return usage_fail(session, "the plan (cept, fcc, uk or 80) comes before the channel");
    cJSON *params = params_for(order->radio);

    cJSON_AddStringToObject(params, "plan", plan);
    cJSON_AddNumberToObject(params, "channel", channel);
    return call_and_say(session, "set_cb_channel", params, word_freq);
}

static bool run_shift(struct session *session, struct order *order)
{
    struct typed_freq size = { 0 };

    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_shift);
    char sign = order->words[0][0];
    bool off = order_take_word(order, "off") || order_take_word(order, "none") ||
               order_take_word(order, "0");

    if (!off && sign != '+' && sign != '-')
        return usage_fail(session, "a shift is +, -, off, or a size with its sign, such as -600k");
    if (off && !order_check_finished(session, order))
        return false;
    if (!order_take_word(order, "+"))
        order_take_word(order, "-");
    if (order->word_count > 0 && !(order_take_hz(session, order, "a size such as 600k", &size) &&
                                   order_check_unit(session, order, &size)))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddStringToObject(params, "shift", off ? "none" : sign == '+' ? "+" : "-");
    if (size.freq != 0)
        field_add_freq(params, "hz", llabs(size.freq));
    return call_and_say(session, "set_shift", params, word_shift);
}

static void word_lock(const cJSON *state, struct text *out)
{
    text_add(out, field_flag(state, "dial_locked") ? "on" : "off");
}

static bool run_lock(struct session *session, struct order *order)
{
    bool on = false;

    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_lock);
    if (!order_take_switch(order, &on))
        return usage_fail(session, "the lock is on or off, not \"%.40s\"", order->words[0]);
    cJSON *params = params_for(order->radio);

    cJSON_AddBoolToObject(params, "on", on);
    return call_and_say(session, "set_lock", params, word_lock);
}

static void word_correction(const cJSON *correction, struct text *out)
{
    const cJSON *bands = field(correction, "bands");

    for (const cJSON *band = first_item(bands); band; band = band->next)
        text_printf(out, "%s: %s; ", band->string,
                    freq_pretty(field_freq(bands, band->string)).text);
    text_printf(out, "%s%s", first_item(bands) ? "elsewhere: " : "",
                freq_pretty(field_freq(correction, "hz")).text);
}

/* No offset is as large as "20M". */
static const char *take_band(struct order *order)
{
    const char *word = order->word_count > 0 ? order->words[0] : "";
    size_t digits = strspn(word, "0123456789");

    return digits > 0 && strcasecmp(word + digits, "m") == 0 ? order_take(order) : NULL;
}

static bool change_correction(struct session *session, struct order *order, const char *band)
{
    bool clear = order_take_word(order, "off");
    struct typed_freq offset = { 0 };

    if (clear && order->word_count > 0)
        return usage_fail(session, "nothing may follow off; a band comes before it");
    if (!clear && !order_take_hz(session, order, "off or an offset such as -30", &offset))
        return false;
    cJSON *params = params_for(order->radio);

    if (band)
        add_band(params, band);
    if (!clear)
        field_add_freq(params, "hz", offset.freq);
    return session_call(session, clear ? "clear_correction" : "set_correction", params) != NULL;
}

static bool run_correction(struct session *session, struct order *order)
{
    const char *band = take_band(order);

    return (order->word_count == 0 || change_correction(session, order, band)) &&
           call_and_say(session, "get_correction", params_for(order->radio), word_correction);
}

const struct command stepping_commands[] = {
    { .name = "step",
      .usage = "[RADIO] [SIZE | up [N] | down [N]]",
      .radio = RADIO_ONE,
      .max_words = 2,
      .run = run_step,
      .summary = "Tune by steps, or set their size",
      .details = "\n  shackctl step vhf 25k\n  shackctl step vhf down 2\n" },
    { .name = "band",
      .usage = "[RADIO] [BAND | up | down]",
      .radio = RADIO_ONE,
      .max_words = 2,
      .run = run_band,
      .summary = "Show or change the amateur band",
      .details = "It returns to where the radio last was in that band. On a radio with one band,\n"
                 "up and down step 1 MHz.\n\n  shackctl band hf 40m\n  shackctl band hf up\n" },
    { .name = "cb",
      .usage = "[RADIO] [cept|fcc|uk|80] CHANNEL",
      .radio = RADIO_ONE,
      .max_words = 2,
      .run = run_cb,
      .summary = "Tune a CB channel",
      .details = "Transmitting there needs the channel in tx_bands.\n"
                 "\n  shackctl cb hf 19\n  shackctl cb hf uk 19\n" },
    { .name = "shift",
      .usage = "[RADIO] [+|-|off|SHIFT]",
      .radio = RADIO_ONE,
      .max_words = 3,
      .run = run_shift,
      .summary = "Show or set the repeater shift",
      .details =
          "shackd retunes around PTT, so it works only when shackd does the keying. Set the\n"
          "radio's own switch to simplex.\n\n  shackctl shift vhf -600k\n  shackctl shift vhf "
          "off\n" },
    { .name = "lock",
      .usage = "[RADIO] [on|off]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_lock,
      .summary = "Show or set the lock that refuses tuning",
      .details = "\n  shackctl lock hf on\n" },
    { .name = "correction",
      .usage = "[RADIO] [BAND] [OFFSET|off]",
      .radio = RADIO_ONE,
      .max_words = 3,
      .run = run_correction,
      .summary = "Show or store the frequency correction",
      .details = "The offset is the true frequency minus the radio's own. If a 10 MHz standard is\n"
                 "heard at 10.000030 MHz, it is -30. Without a band, off clears every offset.\n"
                 "\n  shackctl correction hf -30\n  shackctl correction hf 10m -120\n" },
    { 0 },
};

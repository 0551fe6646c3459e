/* Commands that choose a frequency or a mode. */
#include <ctype.h>
#include <string.h>

#include "clients/shackctl/dial.h"
#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"
#include "protocol/mode.h"

/* The part of the state that has this VFO's hz and mode. A NULL `vfo` is the one in use. */
static const cJSON *vfo_part(const cJSON *state, const char *vfo)
{
    return vfo ? field(field(state, "vfos"), vfo) : state;
}

static bool say_vfo_part(struct session *session, const cJSON *state, const char *vfo,
                         wording *part)
{
    return state && say_state(session, session->json ? state : vfo_part(state, vfo), part);
}

static cJSON *params_for_vfo(const struct order *order, const char *vfo)
{
    cJSON *params = params_for(order->radio);

    if (vfo)
        cJSON_AddStringToObject(params, "vfo", vfo);
    return params;
}

/* Takes a frequency, or a step from where `vfo` is now. */
static bool take_freq(struct session *session, struct order *order, const char *vfo, freq_t *freq)
{
    struct freq_range range = { field_freq(order->radio, "min_hz"),
                                field_freq(order->radio, "max_hz") };
    char value[VALUE_SIZE];
    struct typed_freq typed;
    struct outcome outcome;

    order_take_rest(order, value);
    if (!dial_parse(value, range, &typed, &outcome))
        return fail_to_read(session, &outcome);
    *freq = typed.freq;
    if (!typed.has_sign)
        return true;
    if (!order_check_unit(session, order, &typed))
        return false;
    const cJSON *state = order_state(session, order);

    *freq += field_freq(vfo_part(state, vfo), "hz");
    return state != NULL;
}

/* "#2ABB5040" is a synthesizer's own tuning word. */
static bool send_raw_word(struct session *session, struct order *order, const char *vfo)
{
    if (vfo || order->word_count > 1)
        return usage_fail(session, "a raw word stands alone, as in shackctl freq rb '#2ABB5040'");
    cJSON *params = params_for(order->radio);

    cJSON_AddStringToObject(params, "name", "set_word");
    cJSON_AddStringToObject(cJSON_AddObjectToObject(params, "args"), "word", order_take(order));
    return say_state(session, session_call(session, "run_function", params), word_output);
}

static bool run_freq(struct session *session, struct order *order)
{
    const char *vfo = order_take_vfo(order);
    freq_t freq = 0;

    if (order->word_count == 0)
        return say_vfo_part(session, order_state(session, order), vfo, word_freq);
    if (order->words[0][0] == '#')
        return send_raw_word(session, order, vfo);
    if (!take_freq(session, order, vfo, &freq))
        return false;
    cJSON *params = params_for_vfo(order, vfo);

    field_add_freq(params, "hz", freq);
    return say_vfo_part(session, session_call(session, "set_freq", params), vfo, word_freq);
}

static bool refuse_mode(struct session *session, const struct order *order, const char *name)
{
    struct text modes = { 0 };

    for (const cJSON *mode = first_item(field(order->radio, "modes")); mode; mode = mode->next)
        text_printf(&modes, " %s", cJSON_IsString(mode) ? mode->valuestring : "");
    session_set_failure(session, STATUS_USAGE, REASON_INVALID, "\"%.40s\" is not a mode; %s has%s",
                        name, field_text(order->radio, "name"), text_string(&modes));
    text_free(&modes);
    return false;
}

static bool run_mode(struct session *session, struct order *order)
{
    const char *vfo = order_take_vfo(order);
    const char *name = order_take(order);
    bool has_passband = order->word_count > 0;
    struct typed_freq passband = { 0 };
    enum mode mode;

    if (!name)
        return say_vfo_part(session, order_state(session, order), vfo, word_mode);
    if (!mode_parse(name, &mode))
        return refuse_mode(session, order, name);
    if (has_passband && !order_take_hz(session, order, "a passband such as 500 or 2.4k", &passband))
        return false;
    cJSON *params = params_for_vfo(order, vfo);

    cJSON_AddStringToObject(params, "mode", mode_name(mode));
    if (has_passband)
        field_add_freq(params, "passband", passband.freq);
    return say_vfo_part(session, session_call(session, "set_mode", params), vfo, word_mode);
}

static bool run_vfo(struct session *session, struct order *order)
{
    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_vfo);
    const char *vfo = order_take_vfo(order);

    if (!vfo && order_take_word(order, "copy"))
        return say_state(session, session_call(session, "copy_vfo", params_for(order->radio)),
                         word_freq);
    if (!vfo && order_take_word(order, "swap"))
        return say_state(session, session_call(session, "swap_vfos", params_for(order->radio)),
                         word_freq);
    if (!vfo)
        return usage_fail(session, "the VFOs are A and B, not \"%.40s\"", order->words[0]);
    return say_state(session, session_call(session, "set_vfo", params_for_vfo(order, vfo)),
                     word_vfo);
}

/* Reads "on", "off", "VALUE" or "on VALUE", and leaves the value. A number that stands alone is a
 * switch only if `digits_switch`: "split 1" is on, but "rit 1" is 1 Hz. */
static bool take_on(struct session *session, struct order *order, bool digits_switch, bool *on)
{
    *on = true;
    if (isalpha((unsigned char)order->words[0][0]) || (digits_switch && order->word_count == 1))
        order_take_switch(order, on);
    return *on || order->word_count == 0 || usage_fail(session, "nothing may follow off");
}

static bool run_split(struct session *session, struct order *order)
{
    freq_t freq = 0;
    bool on;

    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_split);
    if (!take_on(session, order, true, &on))
        return false;
    bool has_freq = order->word_count > 0;

    if (has_freq && isalpha((unsigned char)order->words[0][0]))
        return usage_fail(session, "give on, off, a frequency or a step such as +2k, not \"%.40s\"",
                          order->words[0]);
    if (has_freq && !take_freq(session, order, NULL, &freq))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddBoolToObject(params, "on", on);
    if (has_freq)
        field_add_freq(params, "tx_hz", freq);
    return say_state(session, session_call(session, "set_split", params), word_split);
}

static bool run_offset(struct session *session, struct order *order, const char *method,
                       wording *part)
{
    struct typed_freq offset = { 0 };
    bool on;

    if (order->word_count == 0)
        return say_state(session, order_state(session, order), part);
    if (!take_on(session, order, false, &on))
        return false;
    bool has_offset = order->word_count > 0;

    if (has_offset && !order_take_hz(session, order, "on, off or an offset such as -120", &offset))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddBoolToObject(params, "on", has_offset ? offset.freq != 0 : on);
    if (has_offset)
        field_add_freq(params, "hz", offset.freq);
    return say_state(session, session_call(session, method, params), part);
}

static bool run_rit(struct session *session, struct order *order)
{
    return run_offset(session, order, "set_rit", word_rit);
}

static bool run_xit(struct session *session, struct order *order)
{
    return run_offset(session, order, "set_xit", word_xit);
}

#define OFFSET_DETAILS                                                                   \
    "An offset such as +120 or -1.5k switches it on, and 0 clears it. on and off keep\n" \
    "the offset. It works only when shackd does the keying.\n"

const struct command tuning_commands[] = {
    { .name = "freq",
      .usage = "[RADIO] [A|B] [FREQUENCY]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_freq,
      .summary = "Show or set the frequency",
      .details =
          "Write 14.074M, 14074k, 7,030 MHz or 14.074.000. A bare number is taken in the\n"
          "unit that fits the radio's range. +1k and -500 step from the present frequency.\n"
          "A rubidium synthesizer also takes 0 for off, and a raw word in quotes: '#2ABB5040'.\n"
          "\n  shackctl freq hf 14.074M\n  shackctl freq hf B 7030\n"
          "  shackctl freq hf -1k\n" },
    { .name = "mode",
      .usage = "[RADIO] [A|B] [MODE [PASSBAND]]",
      .radio = RADIO_ONE,
      .max_words = 4,
      .run = run_mode,
      .summary = "Show or set the mode",
      .details = "Where only a switch on the panel sets the mode, shackd remembers what you say.\n"
                 "\n  shackctl mode hf usb\n  shackctl mode hf cw 500\n" },
    { .name = "vfo",
      .usage = "[RADIO] [A|B|copy|swap]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_vfo,
      .summary = "Show or choose the VFO",
      .details = "copy gives the other VFO this one's frequency and mode; swap exchanges them.\n"
                 "\n  shackctl vfo hf B\n" },
    { .name = "split",
      .usage = "[RADIO] [on|off|FREQUENCY]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_split,
      .summary = "Show or set split working",
      .details =
          "The other VFO transmits. A frequency tunes that VFO and switches split on; a step\n"
          "counts from the VFO in use. It works only when shackd does the keying.\n"
          "\n  shackctl split hf +2k\n  shackctl split hf off\n" },
    { .name = "rit",
      .usage = "[RADIO] [on|off|OFFSET]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_rit,
      .summary = "Show or set the receive offset",
      .details = OFFSET_DETAILS "\n  shackctl rit hf -120\n" },
    { .name = "xit",
      .usage = "[RADIO] [on|off|OFFSET]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_xit,
      .summary = "Show or set the transmit offset",
      .details = OFFSET_DETAILS "\n  shackctl xit hf +1k\n" },
    { 0 },
};

/* Commands for the scanner. */
#include <string.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/scanning/request.h"
#include "clients/shackctl/table.h"
#include "clients/shackctl/wording.h"
#include "protocol/scan/order.h"

static void word_scan(const cJSON *state, struct text *out)
{
    const cJSON *scan = field(state, "scan");
    double count = field_number(scan, "channels");

    if (!cJSON_IsObject(scan)) {
        text_printf(out, "not scanning, on %s", freq_pretty(field_freq(state, "hz")).text);
        return;
    }
    text_printf(out, "scanning %.0f channel%s: %s, %s", count, count == 1 ? "" : "s",
                field_text(scan, "state"), freq_pretty(field_freq(scan, "hz")).text);
    if (field(scan, "name"))
        text_printf(out, " (%s)", field_text(scan, "name"));
    if (field(scan, "eeprom_pace"))
        text_printf(out, "; one every %g s to spare the radio's EEPROM (scan_eeprom_hours)",
                    field_number(scan, "eeprom_pace"));
}

static bool call_and_say(struct session *session, const char *method, cJSON *params)
{
    return say_state(session, session_call(session, method, params), word_scan);
}

static bool run_scan(struct session *session, struct order *order)
{
    if (order->word_count == 0)
        return scan_check_no_options(session) &&
               say_state(session, order_state(session, order), word_scan);
    cJSON *params = params_for(order->radio);
    const char *method = "start_scan";

    if (order_take_word(order, "skip")) {
        method = "skip_channel";
    } else if (order_take_word(order, "stop") || order_take_word(order, "off")) {
        method = "stop_scan";
    } else if (order_take_word(order, "stay")) {
        method = "stop_scan";
        cJSON_AddTrueToObject(params, "stay");
    }
    bool starts = strcmp(method, "start_scan") == 0;

    if ((starts ? scan_read_request(session, order, params) : scan_check_no_options(session)) &&
        order_check_finished(session, order))
        return call_and_say(session, method, params);
    cJSON_Delete(params);
    return false;
}

static bool say_lock_outs(struct session *session, const struct order *order)
{
    const cJSON *result = session_call(session, "list_lock_outs", params_for(order->radio));
    const cJSON *item = first_item(field(result, "lock_outs"));
    freq_t freq;

    if (!result)
        return false;
    if (session->json)
        session_say_json(session, result);
    else if (!item)
        session_say(session, "nothing is locked out");
    for (; item && !session->json; item = item->next) {
        if (freq_from_hz(item->valuedouble, &freq))
            session_say(session, "%s", freq_pretty(freq).text);
    }
    return true;
}

static bool run_lockout(struct session *session, struct order *order)
{
    freq_t freq = 0;

    if (order->word_count == 0)
        return say_lock_outs(session, order);
    bool clears = order_take_word(order, "clear");
    bool has_freq = clears ? order->word_count > 0 : !order_take_word(order, "here");

    if ((has_freq && !scan_take_freq(session, order, &freq, NULL)) ||
        !order_check_finished(session, order))
        return false;
    cJSON *params = params_for(order->radio);

    if (has_freq)
        field_add_freq(params, "hz", freq);
    return session_call(session, clears ? "clear_lock_out" : "lock_out", params) &&
           say_lock_outs(session, order);
}

static void say_signals(struct session *session, const cJSON *signals)
{
    static const char *const titles[] = { "TIME", "FREQUENCY", "LENGTH", "NAME" };
    struct table table = { 0 };

    for (size_t i = 0; i < COUNT_OF(titles); i++)
        text_add(table_cell(&table), titles[i]);
    for (const cJSON *heard = first_item(signals); heard; heard = heard->next) {
        text_add(table_cell(&table), field_text(heard, "time"));
        text_add(table_cell(&table), freq_pretty(field_freq(heard, "hz")).text);
        if (cJSON_IsNumber(field(heard, "seconds")))
            text_printf(table_cell(&table), "%.1f s", field_number(heard, "seconds"));
        else
            text_add(table_cell(&table), "on now");
        text_add(table_cell(&table), field_text(heard, "name"));
    }
    table_finish(&table, COUNT_OF(titles), session);
}

static bool run_activity(struct session *session, struct order *order)
{
    const char *word = order_take(order);
    int limit = SCAN_LOG_MAX;

    if (word && !scan_read_count(session, word, "the count", 1, SCAN_LOG_MAX, &limit))
        return false;
    cJSON *params = params_for(order->radio);

    cJSON_AddNumberToObject(params, "limit", limit);
    const cJSON *result = session_call(session, "get_scan_log", params);

    if (!result)
        return false;
    if (session->json)
        session_say_json(session, result);
    else if (first_item(field(result, "signals")))
        say_signals(session, field(result, "signals"));
    else
        session_say(session, "no scan has heard a signal");
    return true;
}

const struct command scanning_commands[] = {
    { .name = "scan",
      .usage = "[RADIO] [CHANNELS|skip|stop|stay]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_scan,
      .options = scan_options,
      .summary = "Start, show or end a scan",
      .details = "CHANNELS is one of these:\n"
                 "  FREQUENCY...       in this order; 145.5x8 is visited eight times as often\n"
                 "  memories           all that are not marked to be skipped\n"
                 "  range FROM TO      in steps of --step\n"
                 "  between N M        the range from memory N to memory M\n"
                 "  band               the band that the dial is in\n"
                 "  cb [cept|uk|80]    a CB band\n"
                 "--settle, --dwell, --resume and --max-stay take seconds. The scan runs on after\n"
                 "shackctl ends. stop stays on a signal, and otherwise returns to where the scan\n"
                 "began; stay never returns.\n"
                 "\n  shackctl scan vhf 145.500x8 145.525 145.550\n"
                 "  shackctl scan vhf range 145.2 145.575 --step 25k\n"
                 "  shackctl scan vhf stop\n" },
    { .name = "lockout",
      .usage = "[RADIO] [here|FREQ|clear [FREQ]]",
      .radio = RADIO_ONE,
      .max_words = 3,
      .run = run_lockout,
      .summary = "Show or change what scans pass over",
      .details = "here is the channel that the scan is on. Lock-outs last until they are cleared.\n"
                 "\n  shackctl lockout vhf here\n  shackctl lockout vhf 145.525\n"
                 "  shackctl lockout vhf clear\n" },
    { .name = "activity",
      .usage = "[RADIO] [COUNT]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_activity,
      .summary = "Show the signals that scans have heard",
      .details = "The newest is last. Times are in UTC.\n\n  shackctl activity vhf 20\n" },
    { 0 },
};

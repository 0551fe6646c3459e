/* Commands for the Morse keyer. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/shackctl/files.h"
#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"
#include "protocol/morse/code.h"
#include "protocol/number.h"

static const cJSON *morse_of(const cJSON *state)
{
    return field(state, "morse");
}

static void word_speed(const cJSON *state, struct text *out)
{
    text_printf(out, "%d", (int)field_number(morse_of(state), "wpm"));
}

static void word_key(const cJSON *state, struct text *out)
{
    text_add(out, field_flag(morse_of(state), "key_down") ? "on" : "off");
}

static void word_keyer(const cJSON *state, struct text *out)
{
    const cJSON *morse = morse_of(state);

    text_printf(out, "%s: %s", field_text(state, "radio"),
                field_flag(morse, "sending") ? "sending Morse" : "not sending");
    if (*field_text(morse, "pending"))
        text_printf(out, "; still to come: %s", field_text(morse, "pending"));
}

static void word_sent(const cJSON *state, struct text *out)
{
    text_printf(out, "%s: sent", field_text(state, "radio"));
}

static void word_carrier(const cJSON *state, struct text *out)
{
    text_printf(out, "%s has its key down on %s; press Ctrl-C to stop", field_text(state, "radio"),
                freq_pretty(field_freq(state, "tx_hz")).text);
}

static const cJSON *keyer_state(struct session *session, const struct order *order)
{
    const cJSON *state = order_state(session, order);

    if (!state || cJSON_IsObject(morse_of(state)))
        return state;
    session_set_failure(session, STATUS_REFUSED, REASON_UNSUPPORTED,
                        "%s has no key_line; add one to its section of the configuration",
                        field_text(state, "radio"));
    return NULL;
}

static bool read_wpm(struct session *session, const char *word, int *wpm)
{
    return whole_number_parse(word, MORSE_WPM_MIN, MORSE_WPM_MAX, wpm) ||
           usage_fail(session, "the speed is %d to %d words a minute, not \"%.40s\"", MORSE_WPM_MIN,
                      MORSE_WPM_MAX, word);
}

static void begin_holding(struct session *session)
{
    /* Ctrl-Z is among them: a suspended program would keep its connection, and so the key. */
    session_catch_signals(session, (const int[]){ SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, 0 });
    signal(SIGPIPE, SIG_IGN);
    session->link = heartbeat_link_create(session->link);
}

/* Follows the state until the keyer's `flag` is false. Subscribing only now means that no earlier
 * state can be taken for the end. */
static bool await_end(struct session *session, const struct order *order, const char *flag)
{
    bool goes_on = session_call(session, "subscribe", params_for(order->radio)) != NULL;

    for (cJSON *state; goes_on && (state = session_next_state(session)); cJSON_Delete(state))
        goes_on = field_flag(morse_of(state), flag);
    return !session->interrupted && session->status == STATUS_DONE;
}

/* Messages */

static bool check_whole(struct session *session, const cJSON *state)
{
    const char *cause = field_text(morse_of(state), "cut_short");

    return state && (*cause == '\0' || session_fail(session, STATUS_CUT_SHORT, REASON_CANCELLED,
                                                    "the message on %s was cut short: %s",
                                                    field_text(state, "radio"), cause));
}

static bool send_text(struct session *session, const struct order *order, const char *text, int wpm)
{
    cJSON *params = params_for(order->radio);

    cJSON_AddStringToObject(params, "text", text);
    if (wpm != 0)
        cJSON_AddNumberToObject(params, "wpm", wpm);
    return session_call(session, "send_morse", params) != NULL;
}

/* False at the end of the input, and on a signal. A terminal gives a line at a time. */
static bool read_typed_line(struct session *session, struct text *line)
{
    struct pollfd sources[] = { { STDIN_FILENO, POLLIN, 0 }, { session->signal_fd, POLLIN, 0 } };
    char character = 0;

    text_clear(line);
    while (character != '\n' && line->length <= MORSE_TEXT_MAX) {
        int ready = poll(sources, COUNT_OF(sources), HEARTBEAT_INTERVAL_MS);

        /* A lost link shows at the next request. */
        if (ready == 0)
            heartbeat_link_beat(session->link, &(struct outcome){ 0 });
        if (ready == 0 || (ready < 0 && errno == EINTR))
            continue;
        if (sources[1].revents)
            return false;
        if (read(STDIN_FILENO, &character, 1) != 1)
            break;
        text_add_char(line, character);
    }
    return line->length > 0;
}

/* A line with a typing mistake is passed over, so that it does not cut off those before it. */
static bool send_typing(struct session *session, const struct order *order, int wpm)
{
    struct text line = { 0 };
    struct outcome mistake;
    bool going = true;
    bool has_sent = false;

    while (going && read_typed_line(session, &line)) {
        if (!morse_check(text_string(&line), &mistake)) {
            fprintf(stderr, "shackctl: %s\n", mistake.message);
            continue;
        }
        going = (!has_sent || check_whole(session, order_state(session, order))) &&
                send_text(session, order, text_string(&line), wpm);
        has_sent = true;
    }
    text_free(&line);
    return going;
}

static bool gather_text(struct session *session, const struct order *order, struct text *text)
{
    const char *path = session_option(session, "--file=");

    if (path && order->word_count > 0)
        return usage_fail(session, "give either a text or --file, not both");
    if (path)
        return file_read_text(session, path, MORSE_TEXT_MAX, text);
    for (int i = 0; i < order->word_count; i++)
        text_printf(text, "%s%s", i > 0 ? " " : "", order->words[i]);
    return true;
}

static bool send_message(struct session *session, const struct order *order, int wpm)
{
    struct text text = { 0 };
    bool sent = gather_text(session, order, &text);

    if (sent) {
        begin_holding(session);
        sent = session_option(session, "--type")
                   ? send_typing(session, order, wpm)
                   : send_text(session, order, text_string(&text), wpm);
    }
    text_free(&text);
    return sent;
}

static const cJSON *stop_morse(struct session *session, const struct order *order)
{
    return session_call(session, "stop_morse", params_for(order->radio));
}

/* Only the change back to receive is left by now, which is short enough to wait for in a call. */
static bool report_end(struct session *session, const struct order *order)
{
    const cJSON *state = session_call(session, "get_state", params_for(order->radio));

    if (!check_whole(session, state))
        return false;
    if (!field_flag(morse_of(state), "sending"))
        state = session_call(session, "wait_morse", params_for(order->radio));
    return say_state(session, state, word_sent);
}

static bool run_morse(struct session *session, struct order *order)
{
    const char *speed = session_option(session, "--wpm=");
    bool has_text = order->word_count > 0 || session_option(session, "--file=");
    bool typing = session_option(session, "--type") != NULL;
    bool stopping = session_option(session, "--stop") != NULL;
    int wpm = 0;

    if (has_text + typing + stopping > 1)
        return usage_fail(session, "give only one of a text, --file, --type and --stop");
    if (stopping)
        return say_state(session, stop_morse(session, order), word_keyer);
    if (!has_text && !typing)
        return speed
                   ? usage_fail(session, "--wpm needs a text; shackctl wpm sets the keyer's speed")
                   : say_state(session, keyer_state(session, order), word_keyer);
    if (speed && !read_wpm(session, speed, &wpm))
        return false;
    if (send_message(session, order, wpm) && await_end(session, order, "sending"))
        return report_end(session, order);
    return session->interrupted && check_whole(session, stop_morse(session, order));
}

static bool run_wpm(struct session *session, struct order *order)
{
    int wpm = 0;

    if (order->word_count == 0)
        return say_state(session, keyer_state(session, order), word_speed);
    if (!read_wpm(session, order->words[0], &wpm))
        return false;
    cJSON *params = params_for(order->radio);
    cJSON_AddNumberToObject(params, "wpm", wpm);
    return say_state(session, session_call(session, "set_morse_speed", params), word_speed);
}

/* The straight key */

static const cJSON *switch_to(struct session *session, const struct order *order,
                              const char *method, bool on)
{
    cJSON *params = params_for(order->radio);

    cJSON_AddBoolToObject(params, "on", on);
    return session_call(session, method, params);
}

static bool hold_key(struct session *session, const struct order *order)
{
    bool has_ptt = !field_is(order->radio, "ptt", "none");

    if (!keyer_state(session, order))
        return false;
    begin_holding(session);
    if ((!has_ptt || switch_to(session, order, "set_ptt", true)) &&
        say_state(session, switch_to(session, order, "set_key", true), word_carrier) &&
        await_end(session, order, "key_down"))
        return session_fail(session, STATUS_CUT_SHORT, REASON_CANCELLED,
                            "the key of %s has been lifted; shackctl status says why",
                            field_text(order->radio, "name"));
    /* After a refusal, the transmitter may be somebody else's, so it is left alone. */
    return session->interrupted &&
           say_state(session, switch_to(session, order, "set_ptt", false), word_key);
}

static bool run_key(struct session *session, struct order *order)
{
    bool on = false;

    if (order->word_count == 0)
        return say_state(session, keyer_state(session, order), word_key);
    if (!order_take_switch(order, &on))
        return usage_fail(session, "key takes on or off, not \"%.40s\"", order->words[0]);
    return on ? hold_key(session, order)
              : say_state(session, switch_to(session, order, "set_key", false), word_key);
}

const struct command morse_commands[] = {
    { .name = "morse",
      .usage = "[RADIO] [TEXT...]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_morse,
      .options = (const char *const[]){ "--wpm=", "--file=", "--type", "--stop", NULL },
      .summary = "Send Morse, or show what is being sent",
      .details = "It runs until the message has gone out, and Ctrl-C stops it. If the message is\n"
                 "cut short, the exit code is 5. Prosigns are written as '<SK>'.\n\n"
                 "  --wpm N      the speed for this message\n"
                 "  --file FILE  take the text from a file; - is standard input\n"
                 "  --type       send each line as it is typed, until Ctrl-D\n"
                 "  --stop       end the message that is going out, whoever sent it\n"
                 "\n  shackctl morse spy --wpm 18 'CQ DE N0CALL <KN>'\n" },
    { .name = "wpm",
      .usage = "[RADIO] [SPEED]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_wpm,
      .summary = "Show or set the Morse speed, in words a minute",
      .details = "\n  shackctl wpm spy 25\n" },
    { .name = "key",
      .usage = "[RADIO] [on|off]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_key,
      .summary = "Show the Morse key, hold it down until Ctrl-C, or lift it",
      .details = "on keys the transmitter and sends a steady carrier, as for tuning an aerial.\n"
                 "\n  timeout 10 shackctl key spy on\n" },
    { 0 },
};

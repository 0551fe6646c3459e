/* Commands that start and end a transmission. */
#include <signal.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"

static void word_ptt(const cJSON *state, struct text *out)
{
    text_add(out, field_flag(state, "ptt") ? "on" : "off");
}

static void word_holding(const cJSON *state, struct text *out)
{
    text_printf(out, "%s is transmitting on %s; press Ctrl-C to stop", field_text(state, "radio"),
                freq_pretty(field_freq(state, "tx_hz")).text);
}

static void word_stopped(const cJSON *state, struct text *out)
{
    text_printf(out, "%s: ", field_text(state, "radio"));
    word_activity(state, out);
}

static const cJSON *set_ptt(struct session *session, const struct order *order, bool on)
{
    cJSON *params = params_for(order->radio);

    cJSON_AddBoolToObject(params, "on", on);
    return session_call(session, "set_ptt", params);
}

static bool check_still_ours(struct session *session, const cJSON *state, const char *owner)
{
    const cJSON *tx = field(state, "tx");
    const char *reason = field_text(tx, "reason");

    if (field_is(tx, "state", "changing_over") ||
        (field_is(tx, "state", "transmitting") && field_is(tx, "owner", owner)))
        return true;
    if (*reason == '\0')
        reason = field_flag(state, "online") ? "another client stopped it"
                                             : field_text(state, "offline_reason");
    return session_fail(session, STATUS_CUT_SHORT, REASON_CANCELLED,
                        "the transmission on %s has ended: %s", field_text(state, "radio"), reason);
}

/* Returns when the session is interrupted or has failed. Subscribing only now means that no state
 * from before the keying can be taken for its end. */
static void hold(struct session *session, const struct order *order, const cJSON *keyed)
{
    const char *owner = field_text(field(keyed, "tx"), "owner");
    bool ours = session_call(session, "subscribe", params_for(order->radio)) != NULL;

    for (cJSON *state; ours && (state = session_next_state(session)); cJSON_Delete(state))
        ours = check_still_ours(session, state, owner);
}

static bool key_until_interrupted(struct session *session, const struct order *order)
{
    /* Ctrl-Z is among them: a suspended program would keep its connection, and so the key. */
    session_catch_signals(session, (const int[]){ SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, 0 });
    /* A reader of our output that has left must not stop us from unkeying. */
    signal(SIGPIPE, SIG_IGN);
    session->link = heartbeat_link_create(session->link);
    const cJSON *keyed = set_ptt(session, order, true);

    if (say_state(session, keyed, word_holding))
        hold(session, order, keyed);
    /* After a refusal or a cut, the key may be somebody else's, so it is left alone. */
    if (!session->interrupted)
        return false;
    return say_state(session, set_ptt(session, order, false), word_stopped) ||
           session_fail(session, session->status, session->failure.reason,
                        "the unkey was not confirmed, so check the radio: %s",
                        session->failure.message);
}

static bool run_ptt(struct session *session, struct order *order)
{
    bool on;

    if (order->word_count == 0)
        return say_state(session, order_state(session, order), word_ptt);
    if (!order_take_switch(order, &on))
        return usage_fail(session, "ptt takes on or off, not \"%.40s\"", order->words[0]);
    if (on)
        return key_until_interrupted(session, order);
    return say_state(session, set_ptt(session, order, false), word_ptt);
}

static bool run_stop(struct session *session, struct order *order)
{
    const cJSON *result = session_call(session, "stop", params_for(order->radio));

    if (session->json || !cJSON_IsArray(result))
        return say_state(session, result, word_stopped);
    for (const cJSON *state = first_item(result); state; state = state->next)
        say_state(session, state, word_stopped);
    return true;
}

const struct command keying_commands[] = {
    { .name = "ptt",
      .usage = "[RADIO] [on|off]",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_ptt,
      .summary = "Show the transmitter, key it until Ctrl-C, or unkey it",
      .details =
          "on keeps running and holds the key. If the daemon ends the transmission first, as\n"
          "it does after tx_timeout, the exit code is 5. off unkeys, whoever keyed.\n"
          "\n  shackctl ptt hf on\n  timeout 5 shackctl ptt hf on\n" },
    { .name = "stop",
      .usage = "[RADIO]",
      .radio = RADIO_ONE_OR_ALL,
      .run = run_stop,
      .summary = "Unkey every radio, or one, whoever keyed it",
      .details = "This is the emergency stop. It also ends Morse, patterns and scans.\n" },
    { 0 },
};

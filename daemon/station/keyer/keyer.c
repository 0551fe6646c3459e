#include "daemon/station/keyer/keyer.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/pattern/output.h"

static bool is_generator(const struct keyer *keyer)
{
    return keyer->host->config->caps.is_generator;
}

static nanos later(nanos a, nanos b)
{
    return a > b ? a : b;
}

bool keyer_is_active(const struct keyer *keyer)
{
    return keyer->phase != KEYER_IDLE && keyer->phase != KEYER_CLOSING;
}

static void show(const struct keyer *keyer)
{
    struct radio *radio = keyer->host->radio;
    const struct outcome *ending = &keyer->ending;
    bool by_hand = keyer->phase == KEYER_BY_HAND;
    int max_wpm = morse_max_wpm(&keyer->host->config->caps);

    if (max_wpm == 0)
        return;
    radio_show(radio, TOPIC_KEYER, "wpm", value_int(keyer->wpm));
    radio_show(radio, TOPIC_KEYER, "max_wpm", value_int(max_wpm));
    radio_show(radio, TOPIC_KEYER, "sending", value_bool(keyer_is_active(keyer) && !by_hand));
    radio_show(radio, TOPIC_KEYER, "key_down", value_bool(by_hand));
    radio_show(radio, TOPIC_KEYER, "pending", value_text(text_string(&keyer->backlog.text)));
    radio_show(radio, TOPIC_KEYER, "pending_bytes", value_int((int64_t)keyer->backlog.text.length));
    radio_show(radio, TOPIC_KEYER, "cut_short",
               ending->reason == REASON_OK ? (struct value){ 0 } : value_text(ending->message));
}

/* Asking the radio */

static void note_answer(void *context, const struct outcome *outcome)
{
    struct keyer *keyer = context;

    keyer->request = NULL;
    keyer->answer = *outcome;
    timer_start(&keyer->answered, 0);
}

static void forget_request(struct keyer *keyer)
{
    if (keyer->request)
        ticket_cancel(keyer->request);
    keyer->request = NULL;
    keyer->answer = outcome_ok;
    timer_stop(&keyer->answered);
}

/* False if it is refused at once. Any answer also reaches on_answered. */
static bool submit(struct keyer *keyer, struct client *client, struct command command,
                   struct outcome *outcome)
{
    forget_request(keyer);
    keyer->submitting = true;
    keyer->request = radio_submit(keyer->host->radio, client, &command, note_answer, keyer);
    keyer->submitting = false;
    *outcome = keyer->answer;
    return outcome->reason == REASON_OK;
}

static bool work_key(struct keyer *keyer, bool down, struct outcome *outcome)
{
    struct command emit = { .kind = COMMAND_EMIT };
    struct radio_state state;

    if (!is_generator(keyer))
        return radio_set_key(keyer->host->radio, down, outcome);
    radio_view(keyer->host->radio, NULL, &state);
    emit.freq = down ? dial_tx_freq(&state.dial) : 0;
    emit.next_due = keyer->phase == KEYER_SENDING ? rhythm_due(&keyer->rhythm) : 0;
    return submit(keyer, &keyer->self, emit, outcome);
}

/* Ending */

static void drop_message(struct keyer *keyer, const struct outcome *why)
{
    bool had_more = keyer->phase == KEYER_OPENING || keyer->phase == KEYER_SENDING;

    keyer->ending = had_more ? *why : outcome_ok;
    if (had_more)
        log_info("radio %s: Morse cut short: %s", keyer->host->config->name, why->message);
    keyer->phase = KEYER_CLOSING;
    keyer->sender = NULL;
    backlog_free(&keyer->backlog);
    timer_stop(&keyer->beat);
    forget_request(keyer);
    timer_start(&keyer->answered, 0);
    show(keyer);
}

void keyer_give_way(struct keyer *keyer, const struct outcome *why)
{
    drop_message(keyer, why);
    keyer->owes_unkey = false;
}

/* The output goes on trying if the unit is away. A pattern may have taken it meanwhile. */
static void silence_generator(struct keyer *keyer)
{
    struct output *output = output_of(keyer->host->radio);

    if (output->phase != OUTPUT_LENT)
        return;
    keyer->request = tickets_add(&output->waiters, &keyer->self, note_answer, keyer);
    output_release(output);
}

void keyer_end(struct keyer *keyer, const struct outcome *why)
{
    bool unkey = keyer->owes_unkey;
    bool is_up =
        keyer->phase == KEYER_HANGING && !keyer->request && keyer->answer.reason == REASON_OK;
    struct outcome outcome;

    keyer_give_way(keyer, why);
    if (is_generator(keyer))
        silence_generator(keyer);
    else if (!is_up && !work_key(keyer, false, &outcome))
        unkey = true; /* a key that cannot be lifted must not stay on the air */
    if (unkey)
        submit(keyer, &keyer->self, (struct command){ .kind = COMMAND_SET_PTT }, &outcome);
}

void keyer_follow_radio(struct keyer *keyer)
{
    struct radio_state state;
    struct outcome why;

    if (!keyer_is_active(keyer) || keyer->submitting)
        return;
    if (keyer->answer.reason != REASON_OK) {
        why = keyer->answer;
        if (is_generator(keyer))
            keyer_end(keyer, &why);
        else
            keyer_give_way(keyer, &why);
        return;
    }
    radio_view(keyer->host->radio, NULL, &state);
    if (is_generator(keyer) && state.tx.state == TX_BLOCKED)
        keyer_end(keyer, &state.tx.reason);
    if (is_generator(keyer) || keyer->request || state.tx.state == TX_TRANSMITTING)
        return;
    why = state.tx.reason;
    if (why.reason == REASON_OK)
        outcome_set(&why, REASON_CANCELLED, "the transmission has ended");
    keyer_give_way(keyer, &why);
}

/* Sending */

static void hang(struct keyer *keyer)
{
    const struct rhythm *rhythm = &keyer->rhythm;
    nanos hang =
        later(morse_duration(MORSE_WORD_GAP, rhythm->wpm), keyer->host->config->keyer.hang);

    keyer->phase = KEYER_HANGING;
    timer_start_at(&keyer->beat, rhythm->last_up + hang);
}

static void on_beat(void *context)
{
    struct keyer *keyer = context;
    struct outcome outcome;

    keyer_follow_radio(keyer);
    if (keyer->phase == KEYER_HANGING)
        keyer_end(keyer, &outcome_ok);
    if (keyer->phase != KEYER_SENDING)
        return;

    enum beat beat = rhythm_step(&keyer->rhythm, &keyer->backlog, clock_now(keyer->host->clock));
    if (beat == BEAT_STARVED)
        hang(keyer);
    else if (beat == BEAT_REST || work_key(keyer, beat == BEAT_DOWN, &outcome))
        timer_start_at(&keyer->beat, rhythm_due(&keyer->rhythm));
    else
        keyer_end(keyer, &outcome);
    show(keyer);
}

static void begin(struct keyer *keyer)
{
    nanos lead = keyer->host->config->keyer.lead;

    /* A steady carrier may only just have ended, and must not run into the first element. */
    if (is_generator(keyer))
        lead = later(lead, morse_duration(MORSE_LETTER_GAP, keyer->wpm));
    keyer->phase = KEYER_SENDING;
    rhythm_start(&keyer->rhythm, clock_now(keyer->host->clock) + lead, keyer->wpm);
    timer_start_at(&keyer->beat, rhythm_due(&keyer->rhythm));
}

static void on_answered(void *context)
{
    struct keyer *keyer = context;
    struct outcome outcome;

    keyer_follow_radio(keyer);
    if (keyer->request)
        return;
    if (keyer->phase == KEYER_OPENING) {
        begin(keyer);
    } else if (keyer->phase == KEYER_BY_HAND && !is_generator(keyer)) {
        if (!work_key(keyer, true, &outcome))
            keyer_end(keyer, &outcome);
    } else if (keyer->phase == KEYER_CLOSING) {
        keyer->phase = KEYER_IDLE;
        tickets_answer(&keyer->stoppers, &keyer->answer);
        tickets_answer(&keyer->waiters,
                       keyer->ending.reason == REASON_OK ? &keyer->answer : &keyer->ending);
    }
}

static bool is_claimed(const struct keyer *keyer)
{
    struct radio_state state;

    radio_view(keyer->host->radio, NULL, &state);
    return state.tx.state == TX_TRANSMITTING ||
           (state.tx.state == TX_CHANGING_OVER && state.tx.owner[0] != '\0');
}

static bool claim(struct keyer *keyer, struct client *client, struct outcome *outcome)
{
    struct command key = { .kind = COMMAND_SET_PTT, .on = true, .for_key_line = true };

    return submit(keyer, client, key, outcome);
}

static void take_key(struct keyer *keyer, enum keyer_phase phase, bool owes_unkey)
{
    /* Those who waited for the last message must not be kept for this one. */
    tickets_answer(&keyer->stoppers, &outcome_ok);
    tickets_answer(&keyer->waiters, &keyer->ending);
    keyer->phase = phase;
    keyer->owes_unkey = owes_unkey;
    if (is_generator(keyer))
        output_lend(output_of(keyer->host->radio));
}

static bool open_message(struct keyer *keyer, struct client *client, struct outcome *outcome)
{
    bool owes_unkey = !is_generator(keyer) && !is_claimed(keyer);

    if (is_generator(keyer) ? !work_key(keyer, false, outcome) : !claim(keyer, client, outcome)) {
        keyer->answer = outcome_ok;
        return false;
    }
    take_key(keyer, KEYER_OPENING, owes_unkey);
    keyer->ending = outcome_ok;
    return true;
}

bool keyer_send(struct keyer *keyer, struct client *client, const char *text, int wpm,
                struct outcome *outcome)
{
    if (!keyer_is_active(keyer)) {
        text += morse_leading_space(text);
        if (*text == '\0')
            return true;
        if (!open_message(keyer, client, outcome))
            return false;
    } else if (client != keyer->sender && !is_generator(keyer) && !claim(keyer, client, outcome)) {
        keyer->answer = outcome_ok;
        /* The first key request is no longer followed, so it must not be left to succeed. */
        if (keyer->phase == KEYER_OPENING)
            keyer_end(keyer, outcome);
        return false;
    }
    keyer->sender = client;
    backlog_add(&keyer->backlog, text, wpm);
    if (keyer->phase == KEYER_HANGING) {
        keyer->phase = KEYER_SENDING;
        timer_start_at(&keyer->beat, rhythm_due(&keyer->rhythm));
    }
    show(keyer);
    return true;
}

/* A radio with no PTT changes over by its key, so the key itself has to claim it. */
bool keyer_press(struct keyer *keyer, struct client *client, struct outcome *outcome)
{
    bool must_claim =
        !is_generator(keyer) && keyer->host->config->caps.ptt == PTT_NONE && !is_claimed(keyer);

    if (keyer->phase == KEYER_BY_HAND) {
        keyer->sender = client;
        return true;
    }
    if (must_claim ? !claim(keyer, client, outcome) : !work_key(keyer, true, outcome))
        return false;
    if (!must_claim && !is_generator(keyer))
        forget_request(keyer);
    take_key(keyer, KEYER_BY_HAND, must_claim);
    keyer->sender = client;
    show(keyer);
    return true;
}

void keyer_set_speed(struct keyer *keyer, int wpm)
{
    keyer->wpm = wpm;
    backlog_set_speed(&keyer->backlog, wpm);
    show(keyer);
}

/* Life */

struct keyer *keyer_create(const struct feature_host *host)
{
    struct keyer *keyer = must_alloc(sizeof *keyer);
    int max_wpm = morse_max_wpm(&host->config->caps);

    keyer->host = host;
    keyer->wpm = host->config->keyer.wpm < max_wpm ? host->config->keyer.wpm : max_wpm;
    string_copy(keyer->self.name, sizeof keyer->self.name, "the Morse keyer");
    timer_init(&keyer->beat, host->clock, on_beat, keyer);
    keyer->beat.punctual = true;
    timer_init(&keyer->answered, host->clock, on_answered, keyer);
    show(keyer);
    return keyer;
}

void keyer_shut_down(struct keyer *keyer, const char *why)
{
    struct outcome outcome;

    outcome_set(&outcome, REASON_CANCELLED, "%s", why);
    if (keyer_is_active(keyer))
        keyer_give_way(keyer, &outcome);
}

void keyer_destroy(struct keyer *keyer)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "shackd is stopping");
    tickets_answer(&keyer->stoppers, &why);
    tickets_answer(&keyer->waiters, &why);
    forget_request(keyer);
    timer_stop(&keyer->beat);
    backlog_free(&keyer->backlog);
    free(keyer);
}

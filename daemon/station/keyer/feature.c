/* Who may ask what of the keyer, and how it keeps out of other commands' way. */
#include "daemon/station/feature.h"

#include <string.h>

#include "daemon/station/keyer/keyer.h"

static bool check_has_keyer(const struct radio_config *config, struct outcome *outcome)
{
    if (morse_max_wpm(&config->caps) != 0)
        return true;
    if (config->caps.has_key_line || config->caps.is_generator)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "%s is too slow for Morse at %d words a minute", config->name,
                            MORSE_WPM_MIN);
    return outcome_fail(outcome, REASON_UNSUPPORTED,
                        "%s has no key_line; add one to its section of the configuration",
                        config->name);
}

static bool check_speed(const struct radio_config *config, int wpm, struct outcome *outcome)
{
    int max_wpm = morse_max_wpm(&config->caps);

    return (wpm >= MORSE_WPM_MIN && wpm <= max_wpm) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE, "%s sends %d to %d words a minute",
                        config->name, MORSE_WPM_MIN, max_wpm);
}

static bool refuse_as_busy(const struct keyer *keyer, struct outcome *outcome)
{
    return outcome_fail(
        outcome, REASON_BUSY, "%s %s%s%s; wait for it, or send stop", keyer->host->config->name,
        keyer->phase == KEYER_BY_HAND ? "has its key held down" : "is sending Morse",
        keyer->sender ? " for " : "", keyer->sender ? keyer->sender->name : "");
}

static bool check_turn(const struct keyer *keyer, const struct client *client,
                       struct outcome *outcome)
{
    if (keyer->sender && keyer->sender != client)
        return refuse_as_busy(keyer, outcome);
    return radio_check_owner(keyer->host->radio, client, outcome);
}

static bool check_may_key(const struct keyer *keyer, const struct client *client,
                          struct outcome *outcome)
{
    struct radio_state state;

    radio_view(keyer->host->radio, client, &state);
    if (!radio_check_available(keyer->host->radio, outcome) || !check_turn(keyer, client, outcome))
        return false;
    /* A generator does not pass the guard, which would refuse this. */
    if (state.tx.state == TX_BLOCKED) {
        *outcome = state.tx.reason;
        return false;
    }
    return dial_tx_freq(&state.dial) != 0 ||
           outcome_fail(outcome, REASON_UNKNOWN_FREQ, "%s is set to 0 Hz; set a frequency first",
                        state.name);
}

static bool send_text(struct keyer *keyer, struct client *client, const struct keyer_order *order,
                      struct outcome *outcome)
{
    const struct radio_config *config = keyer->host->config;
    int wpm = order->wpm != 0 ? order->wpm : keyer->wpm;

    if (order->text[0] == '\0')
        return outcome_fail(outcome, REASON_INVALID, "there is no text to send");
    if (!check_speed(config, wpm, outcome) || !morse_check(order->text, outcome) ||
        !check_may_key(keyer, client, outcome))
        return false;
    if (keyer->phase == KEYER_BY_HAND)
        return refuse_as_busy(keyer, outcome);
    if (keyer->backlog.text.length + strlen(order->text) > MORSE_TEXT_MAX)
        return outcome_fail(outcome, REASON_LIMIT,
                            "at most %d bytes of Morse may wait for %s; send the rest later",
                            MORSE_TEXT_MAX, config->name);
    return keyer_send(keyer, client, order->text, wpm, outcome);
}

static void stop(struct keyer *keyer, const struct client *client)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "stopped by %s", client->name);
    if (keyer_is_active(keyer))
        keyer_end(keyer, &why);
}

static bool set_key(struct keyer *keyer, struct client *client, bool down, struct outcome *outcome)
{
    if (keyer_is_active(keyer) && keyer->phase != KEYER_BY_HAND)
        return refuse_as_busy(keyer, outcome);
    if (down)
        return check_may_key(keyer, client, outcome) && keyer_press(keyer, client, outcome);
    stop(keyer, client);
    return true;
}

static struct tickets *admit(void *self, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct keyer *keyer = self;
    const struct keyer_order *order = &command->keyer;

    if (!check_has_keyer(keyer->host->config, outcome))
        return NULL;
    keyer_follow_radio(keyer);
    switch (order->verb) {
    case KEYER_SEND:
        send_text(keyer, client, order, outcome);
        break;
    case KEYER_WAIT:
        return keyer->phase == KEYER_IDLE || keyer->phase == KEYER_BY_HAND ? NULL : &keyer->waiters;
    case KEYER_STOP:
        stop(keyer, client);
        return keyer->phase == KEYER_CLOSING ? &keyer->stoppers : NULL;
    case KEYER_SET_SPEED:
        if (check_speed(keyer->host->config, order->wpm, outcome) &&
            (!keyer_is_active(keyer) || check_turn(keyer, client, outcome)))
            keyer_set_speed(keyer, order->wpm);
        break;
    case KEYER_SET_KEY:
        if (set_key(keyer, client, command->on, outcome) && keyer->phase == KEYER_CLOSING)
            return &keyer->stoppers;
        break;
    }
    return NULL;
}

/* On a generator, these would put a carrier between the elements. */
static bool would_emit(const struct command *command)
{
    return command->kind == COMMAND_FUNCTION ||
           (command_is_for_dial(command) && command->kind != COMMAND_SET_MODE &&
            command->kind != COMMAND_LOCK_MODE);
}

static bool permits(void *self, const struct client *client, const struct command *command,
                    struct outcome *outcome)
{
    struct keyer *keyer = self;
    const struct radio_config *config = keyer->host->config;

    /* An ended message must not run on into the transmission that this command may begin. */
    keyer_follow_radio(keyer);
    if (keyer->submitting || !keyer_is_active(keyer) || !config->caps.is_generator)
        return true;
    if (command_unkeys(command) && (!command->habitual || config->bystander_unkey ||
                                    !keyer->sender || keyer->sender == client))
        stop(keyer, client);
    return !would_emit(command) || refuse_as_busy(keyer, outcome);
}

static void admitted(void *self, const struct client *client, const struct command *command)
{
    struct keyer *keyer = self;
    struct outcome why;

    keyer_follow_radio(keyer);
    if (keyer->submitting || !keyer_is_active(keyer))
        return;
    if (command->kind == COMMAND_EMIT) {
        outcome_set(&why, REASON_CANCELLED, "%s took over", client->name);
        keyer_give_way(keyer, &why);
    } else if (command_keys(command)) {
        keyer->owes_unkey = false;
        if (keyer->phase != KEYER_BY_HAND)
            keyer->sender = client;
    }
}

static void changed(void *self, const struct radio_state *state UNUSED)
{
    keyer_follow_radio(self);
}

/* The guard has decided by now whether a transmission outlives its owner. A held key never does. */
static void client_left(void *self, const struct client *client, enum departure departure UNUSED)
{
    struct keyer *keyer = self;

    keyer_follow_radio(keyer);
    if (keyer->sender != client)
        return;
    keyer->sender = NULL;
    if (keyer->phase == KEYER_BY_HAND)
        keyer_end(keyer, &outcome_ok);
}

static void shut_down(void *self, const char *why)
{
    keyer_shut_down(self, why);
}

static void *create(const struct feature_host *host)
{
    return keyer_create(host);
}

static void destroy(void *self)
{
    keyer_destroy(self);
}

const struct feature keyer_feature = {
    .kind = COMMAND_KEYER,
    .create = create,
    .destroy = destroy,
    .admit = admit,
    .permits = permits,
    .admitted = admitted,
    .changed = changed,
    .client_left = client_left,
    .shut_down = shut_down,
};

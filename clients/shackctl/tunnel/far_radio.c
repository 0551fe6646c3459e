/* One of the station's radios as it looks from here: the pushed state, and what is on its way. */
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/fields.h"
#include "clients/shackctl/tunnel/inside.h"
#include "protocol/dial.h"
#include "protocol/json/write.h"

/* What the station tells */

void far_radio_describe(struct far_radio *radio, const cJSON *item)
{
    if (radio->listed != (item != NULL))
        tunnel_say(radio->tunnel, "%s: %s", radio->name,
                   item ? "the station offers it again" : "the station offers it no more");
    radio->listed = item != NULL;
    if (!item) {
        radio->has_state = false;
        return;
    }
    json_read_caps(item, &radio->read);
    radio->vfo_settle = json_read_seconds(item, "vfo_settle");
}

void far_radio_take_rights(struct far_radio *radio, const cJSON *names)
{
    radio->rights = 0;
    for (const cJSON *name = first_item(names); name; name = name->next) {
        for (unsigned right = RIGHT_VIEW; right <= RIGHT_ADMIN; right <<= 1) {
            if (cJSON_IsString(name) && strcmp(name->valuestring, right_name(right)) == 0)
                radio->rights |= right;
        }
    }
}

void far_radio_take_state(struct far_radio *radio, const cJSON *object)
{
    struct tunnel *tunnel = radio->tunnel;
    const struct radio_state *state = &radio->state;
    bool was_online = state->online || !radio->has_state;
    bool was_keyed = state->ptt;

    if (!cJSON_IsObject(object))
        return;
    if (state->online)
        radio->offline_since = tunnel->now;
    json_read_state(object, &radio->state, radio->topics);
    radio->has_state = true;
    if (state->online != was_online)
        tunnel_say(tunnel, "%s: %s%s", radio->name,
                   state->online ? "online" : "offline: ", state->absence.message);
    if (state->ptt != was_keyed) {
        const char *detail =
            state->tx.owner[0] && state->ptt ? state->tx.owner : state->tx.reason.message;

        tunnel_say(tunnel, "%s: %s%s%s", radio->name, state->ptt ? "transmitting" : "receiving",
                   detail[0] ? ": " : "", detail);
    }
}

/* What programs see */

static nanos silent_for(const struct far_radio *radio)
{
    const struct tunnel *tunnel = radio->tunnel;

    if (!radio->has_state ||
        (tunnel->phase != PHASE_READY && tunnel->now - tunnel->down_since >= tunnel->grace))
        return NEVER;
    if (radio->state.online)
        return 0;
    return radio->offline_since == NEVER ? NEVER : tunnel->now - radio->offline_since;
}

struct radio_state far_radio_view(const struct far_radio *radio)
{
    struct radio_state view = radio->state;

    view.silent_for = silent_for(radio);
    for (const struct errand *errand = radio->errands; errand; errand = errand->next) {
        if (errand->foreseen)
            view.dial = dial_after(&view.dial, &errand->command);
    }
    return view;
}

/* A pushed state may show a command before its answer comes, so showing it twice must do no harm.
 * A move depends on the station's band stack, too. */
bool command_is_foreseeable(const struct command *command)
{
    return command_is_for_dial(command) && command->kind != COMMAND_MOVE &&
           command->kind != COMMAND_SWAP_VFOS;
}

static bool check_reachable(const struct far_radio *radio, struct outcome *outcome)
{
    if (radio->tunnel->phase != PHASE_READY)
        return outcome_fail(outcome, REASON_OFFLINE, "the link to the station is down");
    return radio->listed ||
           outcome_fail(outcome, REASON_OFFLINE, "the station offers %s no more", radio->name);
}

static bool check_owner(const struct radio_state *view, const struct dial *to, const char *sender,
                        struct outcome *outcome)
{
    const struct tx_status *tx = &view->tx;
    bool on_air = tx->state == TX_TRANSMITTING || tx->state == TX_CHANGING_OVER;
    bool moves = dial_rx_freq(to) != dial_rx_freq(&view->dial) ||
                 dial_tx_freq(to) != dial_tx_freq(&view->dial);

    return !on_air || !moves || !tx->owner[0] || strcmp(tx->owner, sender) == 0 ||
           outcome_fail(outcome, REASON_BUSY, "%s is transmitting on %s", tx->owner, view->name);
}

bool far_radio_check(const struct far_radio *radio, const char *sender, struct command *command,
                     struct outcome *outcome)
{
    const struct caps *caps = &radio->read.caps;
    const struct radio_state view = far_radio_view(radio);

    if (!check_reachable(radio, outcome))
        return false;
    if (!command_is_foreseeable(command))
        return true;
    if (!(radio->rights & command_needs(command)))
        return outcome_fail(outcome, REASON_DENIED,
                            "this needs the right \"%s\"; ask the station's owner for it",
                            right_name(command_needs(command)));
    if (!view.online)
        return outcome_fail(outcome, REASON_OFFLINE, "%s", view.absence.message);
    if (view.tx.alarm)
        return outcome_fail(outcome, REASON_BLOCKED, "%s", view.tx.reason.message);
    if (!dial_prepare(&view.dial, caps, radio->name, command, outcome))
        return false;
    if (view.dial.mode_locked)
        command->has_mode = false;
    const struct dial to = dial_after(&view.dial, command);

    return dial_check_move(&view.dial, &to, caps, radio->name, outcome) &&
           check_owner(&view, &to, sender, outcome);
}

/* Errands */

struct errand *far_radio_send(struct far_radio *radio, const struct errand *errand,
                              struct text *members)
{
    struct errand **end = &radio->errands;

    while (*end)
        end = &(*end)->next;
    *end = must_alloc(sizeof **end);
    **end = *errand;
    (*end)->id = ++radio->tunnel->last_id;
    json_string(members, "radio", radio->name);
    tunnel_request(radio->tunnel, (*end)->id, "relay_rigctld", text_string(members));
    return *end;
}

static void finish(struct far_radio *radio, struct errand **link, const struct outcome *outcome)
{
    struct errand *errand = *link;

    *link = errand->next;
    if (outcome->reason != REASON_OK && errand->verb)
        tunnel_say(radio->tunnel, "%s: %s failed%s: %s", radio->name, errand->verb,
                   errand->reply ? "" : " after it was answered", outcome->message);
    if (errand->program)
        program_settle(errand->program, errand, outcome);
    free(errand);
}

bool far_radio_settle(struct far_radio *radio, int64_t id, const cJSON *state,
                      const struct outcome *outcome)
{
    struct errand **link = &radio->errands;

    while (*link && (*link)->id != id)
        link = &(*link)->next;
    if (!*link)
        return false;
    far_radio_take_state(radio, state);
    finish(radio, link, outcome);
    return true;
}

/* Nothing is kept to be sent again. The station unkeys by itself, so an unkey has its way. */
void far_radio_lose_link(struct far_radio *radio)
{
    struct outcome lost;

    outcome_set(&lost, REASON_OFFLINE, "the link was lost before the station answered");
    if (radio->state.ptt)
        tunnel_say(radio->tunnel,
                   "%s: it was transmitting; the station ends what was keyed from here",
                   radio->name);
    radio->state.ptt = radio->state.dcd = false;
    while (radio->errands)
        finish(radio, &radio->errands,
               command_unkeys(&radio->errands->command) ? &outcome_ok : &lost);
}

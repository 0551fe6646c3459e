#include "daemon/station/scan/scanner.h"

#include "daemon/io/log.h"
#include "daemon/station/scan/sources.h"
#include "protocol/dial.h"
#include "protocol/json/write.h"

#define FAILURES_MAX 3
#define RETRY_DELAY SECONDS
#define SHORTEST_VISIT (10 * MILLISECONDS) /* so that times of 0 cannot spin the loop */

bool scanner_is_running(const struct scanner *scanner)
{
    return scanner->phase >= PHASE_OFFLINE;
}

bool scanner_is_moving(const struct scanner *scanner)
{
    return scanner_is_running(scanner) && scanner->phase < PHASE_HEARING;
}

static struct radio_state view(const struct scanner *scanner)
{
    struct radio_state state;

    radio_view(scanner->host->radio, NULL, &state);
    return state;
}

static freq_t active_freq(const struct dial *dial)
{
    return dial->vfos[dial->active].freq;
}

/* The least time between a scan's tunings: 0 unless each one wears the radio's EEPROM. */
static nanos eeprom_pace(const struct scanner *scanner)
{
    const struct scan_config *config = &scanner->host->config->scan;
    const struct value *wears = details_get(view(scanner).details, "tuning_wears_eeprom");

    return wears && wears->number ? 3600 * SECONDS * config->eeprom_hours / config->eeprom_writes
                                  : 0;
}

static void show(const struct scanner *scanner)
{
    static const char *const names[] = {
        [PHASE_OFFLINE] = "paused", [PHASE_HEARING] = "signal", [PHASE_HOLDING] = "holding"
    };
    struct radio *radio = scanner->host->radio;
    const char *name = names[scanner->phase];
    const struct value none = { 0 };
    nanos pace = eeprom_pace(scanner);

    radio_show(radio, TOPIC_SCAN, "state", value_text(name ? name : "moving"));
    radio_show(radio, TOPIC_SCAN, "source", value_text(source_name(scanner->plan.source)));
    radio_show(radio, TOPIC_SCAN, "channels", value_int((int64_t)scanner->plan.count));
    radio_show(radio, TOPIC_SCAN, "visits", value_int(scanner->visits));
    radio_show(radio, TOPIC_SCAN, "hz", value_freq(scanner->channel.freq));
    radio_show(radio, TOPIC_SCAN, "name",
               *scanner->channel.name ? value_text(scanner->channel.name) : none);
    radio_show(radio, TOPIC_SCAN, "eeprom_pace", pace ? value_seconds(pace) : none);
}

static void enter(struct scanner *scanner, enum scan_phase phase, nanos until)
{
    if (scanner->tuning)
        ticket_cancel(scanner->tuning);
    scanner->tuning = NULL;
    if (phase != PHASE_HEARING)
        activity_end(&scanner->activity, scanner->host);
    scanner->phase = phase;
    timer_start_at(&scanner->timer, until);
    if (scanner_is_running(scanner))
        show(scanner);
    else
        radio_show_nothing(scanner->host->radio, TOPIC_SCAN);
}

static nanos after(const struct scanner *scanner, nanos delay)
{
    return clock_now(scanner->host->clock) + delay;
}

/* When a wait of `delay` on this channel ends, if the EEPROM is to be spared. */
static nanos departure(const struct scanner *scanner, nanos delay)
{
    return MAX(after(scanner, delay), scanner->tuned_at + eeprom_pace(scanner));
}

/* Ending */

void scanner_end(struct scanner *scanner, const char *why)
{
    bool was_running = scanner_is_running(scanner);
    struct text members = { 0 };

    enter(scanner, PHASE_IDLE, NEVER);
    if (!was_running)
        return;
    plan_free(&scanner->plan);
    log_info("radio %s: the scan has ended: %s", scanner->host->config->name, why);
    json_string(&members, "reason", why);
    radio_announce(scanner->host->radio, "scan_ended", text_string(&members));
    text_free(&members);
}

void scanner_stop(struct scanner *scanner, const char *why)
{
    bool must_return = scanner_is_moving(scanner) || scanner->phase == PHASE_OWES_RETURN;

    scanner_end(scanner, why);
    /* A transmission is never moved under the speaker. */
    if (must_return && view(scanner).ptt)
        scanner->phase = PHASE_OWES_RETURN;
    else if (must_return)
        home_return(&scanner->home);
}

bool scanner_step_aside(struct scanner *scanner, struct outcome *outcome)
{
    enter(scanner, PHASE_ASTRAY, departure(scanner, scanner->settle));
    return home_return(&scanner->home) ||
           outcome_fail(outcome, scanner->home.outcome.reason,
                        "the scan cannot return to where it began: %s",
                        scanner->home.outcome.message);
}

/* Moving */

static struct command tuning_for(const struct channel *channel, enum vfo vfo)
{
    if (channel->number != NO_CHANNEL)
        return (struct command){ .kind = COMMAND_SET_CHANNEL, .channel = *channel };
    return (struct command){
        .kind = COMMAND_SET_FREQ, .vfo = vfo, .has_freq = true, .freq = channel->freq
    };
}

struct choice {
    const struct scanner *scanner;
    const struct dial *dial;
    freq_t avoid;
};

static bool is_wanted(const void *context, const struct channel *channel)
{
    const struct choice *choice = context;
    const struct radio_config *config = choice->scanner->host->config;
    struct command command = tuning_for(channel, choice->dial->active);
    struct outcome refusal;

    if (channel->freq == choice->avoid ||
        lock_outs_contain(&choice->scanner->lock_outs.now, channel->freq) ||
        !dial_prepare(choice->dial, &config->caps, config->name, &command, &refusal))
        return false;
    /* Near an edge, a shift or an offset can lead beyond the radio's range. */
    struct dial there = dial_after(choice->dial, &command);

    return dial_check_move(choice->dial, &there, &config->caps, config->name, &refusal);
}

static void on_tuned(void *context, const struct outcome *outcome)
{
    struct scanner *scanner = context;
    struct radio_state state = view(scanner);

    scanner->tuning = NULL;
    scanner->tuned = *outcome;
    scanner->dial_freq = active_freq(&state.dial);
    timer_start(&scanner->timer, 0);
}

static void visit(struct scanner *scanner, const struct channel *channel)
{
    const struct command command = tuning_for(channel, VFO_ACTIVE);
    bool is_there = scanner->phase >= PHASE_SETTLING && channel->freq == scanner->channel.freq &&
                    channel->number == scanner->channel.number;

    scanner->channel = *channel;
    scanner->visits++;
    scanner->tuned_at = clock_now(scanner->host->clock);
    scanner->leave_by = NEVER;
    enter(scanner, PHASE_TUNING, NEVER);
    if (is_there && eeprom_pace(scanner))
        on_tuned(scanner, &outcome_ok);
    else
        scanner->tuning =
            radio_submit(scanner->host->radio, &scanner->client, &command, on_tuned, scanner);
}

/* To a frequency other than `avoid`, if there is one. */
static void go_on(struct scanner *scanner, freq_t avoid)
{
    struct radio_state state = view(scanner);
    const struct choice others = { scanner, &state.dial, avoid };
    const struct choice any = { scanner, &state.dial, 0 };
    struct channel channel;

    if (plan_next(&scanner->plan, is_wanted, &others, &channel) ||
        plan_next(&scanner->plan, is_wanted, &any, &channel)) {
        visit(scanner, &channel);
    } else {
        enter(scanner, PHASE_ASTRAY, NEVER);
        scanner_stop(scanner, "no channel is left to visit");
    }
}

void scanner_skip(struct scanner *scanner)
{
    if (scanner->phase != PHASE_OFFLINE)
        go_on(scanner, scanner->channel.freq);
}

static void tuning_finished(struct scanner *scanner)
{
    if (scanner->tuned.reason == REASON_OK) {
        scanner->failures = 0;
        enter(scanner, PHASE_SETTLING, after(scanner, MAX(scanner->settle, SHORTEST_VISIT)));
    } else if (++scanner->failures < FAILURES_MAX) {
        enter(scanner, PHASE_ASTRAY, departure(scanner, RETRY_DELAY));
    } else {
        scanner_stop(scanner, scanner->tuned.message);
    }
}

/* Listening */

static void follow_squelch(struct scanner *scanner, bool open)
{
    if (open && (scanner->phase == PHASE_LISTENING || scanner->phase == PHASE_HOLDING)) {
        if (scanner->phase == PHASE_LISTENING && scanner->max_stay)
            scanner->leave_by = departure(scanner, scanner->max_stay);
        enter(scanner, PHASE_HEARING, scanner->leave_by);
        activity_begin(&scanner->activity, scanner->host, &scanner->channel);
    } else if (!open && scanner->phase == PHASE_HEARING) {
        enter(scanner, PHASE_HOLDING, MIN(departure(scanner, scanner->resume), scanner->leave_by));
    }
}

/* False if something has taken the radio from the scan. */
static bool keeps_radio(struct scanner *scanner, const struct radio_state *state)
{
    if (!state->online)
        enter(scanner, PHASE_OFFLINE, NEVER);
    else if (state->ptt)
        scanner_stop(scanner, "keyed at the radio itself");
    else if (scanner->phase >= PHASE_SETTLING && active_freq(&state->dial) != scanner->dial_freq)
        scanner_end(scanner, "tuned at the radio itself");
    else
        return true;
    return false;
}

void scanner_follow(struct scanner *scanner, const struct radio_state *state)
{
    if (scanner->phase == PHASE_OWES_RETURN && !state->ptt)
        scanner_stop(scanner, "");
    if (!scanner_is_running(scanner) || !keeps_radio(scanner, state))
        return;
    if (scanner->phase == PHASE_OFFLINE) {
        scanner->failures = 0;
        enter(scanner, PHASE_ASTRAY, departure(scanner, 0));
    }
    follow_squelch(scanner, state->dcd);
}

static void on_timer(void *context)
{
    struct scanner *scanner = context;
    struct radio_state state = view(scanner);

    if (!keeps_radio(scanner, &state))
        return;
    if (scanner->phase == PHASE_TUNING) {
        tuning_finished(scanner);
    } else if (scanner->phase == PHASE_SETTLING) {
        enter(scanner, PHASE_LISTENING, departure(scanner, scanner->dwell));
        follow_squelch(scanner, state.dcd);
    } else {
        /* After a signal, the channel's repeats in the list would only prolong the stay. */
        go_on(scanner, scanner_is_moving(scanner) ? 0 : scanner->channel.freq);
    }
}

/* Starting */

static bool check_can_scan(const struct feature_host *host, const struct radio_state *state,
                           struct outcome *outcome)
{
    if (host->config->caps.is_generator)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "%s has no receiver to scan with; a pattern can sweep it", state->name);
    if (!radio_check_available(host->radio, outcome))
        return false;
    if (state->dial.locked)
        return outcome_fail(outcome, REASON_LOCKED, "the dial of %s is locked; unlock it to scan",
                            state->name);
    if (state->ptt || state->tx.state == TX_CHANGING_OVER || state->tx.state == TX_TRANSMITTING)
        return outcome_fail(outcome, REASON_BUSY, "%s is transmitting; unkey it before scanning",
                            state->name);
    return true;
}

static nanos time_or(struct scan_time time, nanos fallback)
{
    return time.given ? time.length : fallback;
}

static void take_times(struct scanner *scanner, const struct scan_order *order)
{
    const struct scan_config *config = &scanner->host->config->scan;
    bool has_squelch = scanner->host->config->caps.has_dcd;

    scanner->settle = time_or(order->settle, config->settle);
    scanner->dwell = time_or(order->dwell, has_squelch ? config->dwell : config->timed_dwell);
    scanner->resume = time_or(order->resume, config->resume);
    scanner->max_stay = time_or(order->max_stay, config->max_stay);
}

bool scanner_start(struct scanner *scanner, const struct client *client,
                   const struct scan_order *order, struct outcome *outcome)
{
    const struct feature_host *host = scanner->host;
    struct scan_plan plan = { 0 };
    struct radio_state state;
    struct channel first;

    radio_view(host->radio, client, &state);
    /* A channel that the last scan is only passing through is no place to return to. */
    bool passing = scanner_is_moving(scanner) || scanner->home.ticket;
    const struct dial dial = passing ? scanner->home.dial : radio_outlook(host->radio);
    const struct choice any = { scanner, &dial, 0 };

    if (!check_can_scan(host, &state, outcome) || !source_plan(host, order, &dial, &plan, outcome))
        return false;
    if (!plan_next(&plan, is_wanted, &any, &first)) {
        plan_free(&plan);
        return outcome_fail(outcome, REASON_INVALID,
                            "every channel of that scan is locked out, or beyond the range of %s "
                            "with its shift or offset; clear those first",
                            state.name);
    }
    if (scanner_is_moving(scanner) && scanner->plan.source == SCAN_MEMORIES)
        home_return(&scanner->home); /* or the last memory's shift and mode would stay */
    plan_free(&scanner->plan);
    scanner->plan = plan;
    scanner->home.dial = dial;
    scanner->visits = scanner->failures = 0;
    take_times(scanner, order);
    log_info("radio %s: %s starts a scan of %zu channels", state.name, client->name, plan.count);
    visit(scanner, &first);
    return true;
}

void scanner_init(struct scanner *scanner, const struct feature_host *host)
{
    scanner->host = host;
    scanner->home.radio = host->radio;
    scanner->home.client = &scanner->client;
    string_copy(scanner->client.name, sizeof scanner->client.name, "the scanner");
    timer_init(&scanner->timer, host->clock, on_timer, scanner);
    kept_lock_outs_init(&scanner->lock_outs, host);
}

void scanner_release(struct scanner *scanner)
{
    timer_stop(&scanner->timer);
    plan_free(&scanner->plan);
    activity_free(&scanner->activity);
    saver_release(&scanner->lock_outs.saver);
}

#include "daemon/station/pattern/runner.h"

#include "daemon/io/log.h"
#include "protocol/pattern/wspr.h"

#define SHOW_INTERVAL_MIN SECONDS
#define SHOW_INTERVAL_MAX (60 * SECONDS)
#define SHOWS_A_PASS 100
#define CLOCK_CHECK_INTERVAL SECONDS /* nothing tells of a step in the time of day */
#define LATE_START_MAX (500 * MILLISECONDS)

static void show(const struct runner *runner, const char *name, struct value value)
{
    radio_show(runner->host->radio, TOPIC_PATTERN, name, value);
}

static void show_waiting(struct runner *runner, const char *reason, nanos next_utc)
{
    const struct value none = { 0 };

    show(runner, "state", value_text("waiting"));
    show(runner, "reason", value_text(reason));
    show(runner, "next_at", next_utc ? value_seconds(next_utc) : none);
    show(runner, "position", none);
    show(runner, "pass_started_at", none);
    runner->next_show = 0;
}

static void show_progress(struct runner *runner, nanos now)
{
    const struct value none = { 0 };
    nanos length = runner->beacon.pattern.length;
    nanos interval = MIN(length / SHOWS_A_PASS, SHOW_INTERVAL_MAX);
    nanos position = 0;
    int64_t pass = 0;

    runner_position(runner, &pass, &position);
    show(runner, "state", value_text("running"));
    show(runner, "reason", none);
    show(runner, "next_at", none);
    show(runner, "pass", value_int(pass));
    show(runner, "position", value_seconds(position));
    show(runner, "pass_started_at", value_seconds(clock_utc(runner->host->clock, NULL) - position));
    runner->next_show = now + MAX(SHOW_INTERVAL_MIN, MIN(interval, length - position));
}

static bool is_wspr(const struct runner *runner)
{
    return runner->beacon.mode == BEACON_WSPR;
}

static void find_hindrance(const struct runner *runner, struct outcome *hindrance)
{
    struct radio_state state;
    bool synchronised = true;

    radio_view(runner->host->radio, NULL, &state);
    /* A message that is under way runs on the monotonic clock alone. */
    if (is_wspr(runner) && runner->start == NEVER && !runner->beacon.ignore_clock)
        clock_utc(runner->host->clock, &synchronised);
    *hindrance = outcome_ok;
    if (!state.online)
        outcome_set(hindrance, REASON_OFFLINE, "the unit is offline");
    else if (state.tx.state == TX_BLOCKED)
        *hindrance = state.tx.reason;
    else if (runner->needs_lock && state.has_lock && !state.locked)
        outcome_set(hindrance, REASON_BLOCKED,
                    "the unit is unlocked; from cold it needs 5 to 15 minutes");
    else if (!synchronised)
        outcome_set(
            hindrance, REASON_BLOCKED,
            "the clock is not synchronised; set up NTP, or override that with ignore_clock");
}

/* False once the pattern, or the WSPR message, is over. */
static bool play(struct runner *runner, nanos now)
{
    const struct pattern *pattern = &runner->beacon.pattern;
    struct pattern_place place;

    if (!pattern_locate(pattern, now - runner->start, &place))
        return false;
    const struct pattern_step *step = &pattern->steps[place.step];
    nanos edge = runner->start + place.next_edge;

    output_set(&runner->output, step->on ? runner->beacon.nominal + step->offset : 0, edge);
    if (now >= runner->next_show)
        show_progress(runner, now);
    timer_start_at(&runner->timer, MIN(edge, runner->next_show));
    return true;
}

/* The slots between messages are whole, so what is left over is carried to the next. */
static void begin_message(struct runner *runner, nanos start)
{
    int slots = (runner->duty_credit + 100) / runner->beacon.duty;

    runner->duty_credit = (runner->duty_credit + 100) % runner->beacon.duty;
    runner->rest_until = start + slots * WSPR_SLOT - WSPR_SLOT / 2;
    runner->start = start;
    runner->messages++;
}

/* False if the message has begun. */
static bool await_slot(struct runner *runner, nanos now)
{
    nanos utc = clock_utc(runner->host->clock, NULL);
    nanos soonest = utc + MAX(runner->rest_until - now, -LATE_START_MAX);
    nanos into_slot = (soonest + WSPR_SLOT - WSPR_START_IN_SLOT) % WSPR_SLOT;
    nanos next_utc = soonest + (WSPR_SLOT - into_slot) % WSPR_SLOT;
    nanos start = now + (next_utc - utc);

    if (start <= now) {
        begin_message(runner, start);
        return false;
    }
    output_set(&runner->output, 0, start);
    show_waiting(runner, "its slot has not come", next_utc);
    timer_start_at(&runner->timer, MIN(start, now + CLOCK_CHECK_INTERVAL));
    return true;
}

/* A pattern keeps its place in time meanwhile. The rest of a WSPR message is given up. */
static void wait_out_hindrance(struct runner *runner)
{
    if (is_wspr(runner))
        runner->start = NEVER;
    output_set(&runner->output, 0, 0);
    show_waiting(runner, runner->hindrance.message, 0);
    timer_start_at(&runner->timer, NEVER);
    if (is_wspr(runner) && runner->hindrance.reason != REASON_OFFLINE)
        timer_start(&runner->timer, CLOCK_CHECK_INTERVAL);
}

static void advance(void *context)
{
    struct runner *runner = context;
    nanos now = clock_now(runner->host->clock);
    struct outcome hindrance;

    if (runner->output.phase != OUTPUT_HELD) {
        runner_stop(runner, "has been given up");
        return;
    }
    find_hindrance(runner, &hindrance);
    if (hindrance.reason != REASON_OK && !outcome_equal(&hindrance, &runner->hindrance))
        log_info("radio %s: its pattern waits: %s", runner->host->config->name, hindrance.message);
    runner->hindrance = hindrance;
    if (hindrance.reason != REASON_OK) {
        wait_out_hindrance(runner);
        return;
    }
    if (runner->start == NEVER && is_wspr(runner) && await_slot(runner, now))
        return;
    if (runner->start == NEVER)
        runner->start = now;
    if (play(runner, now))
        return;
    if (beacon_repeats(&runner->beacon)) {
        runner->start = NEVER;
        timer_start(&runner->timer, 0);
    } else {
        runner_stop(runner, "has finished");
    }
}

void runner_init(struct runner *runner, const struct feature_host *host)
{
    *runner = (struct runner){ .host = host };
    output_init(&runner->output, host, &runner->timer);
    timer_init(&runner->timer, host->clock, advance, runner);
    runner->timer.punctual = true;
}

void runner_destroy(struct runner *runner)
{
    timer_stop(&runner->timer);
    output_destroy(&runner->output);
    beacon_free(&runner->beacon);
}

bool runner_is_active(const struct runner *runner)
{
    return runner->beacon.pattern.count > 0;
}

void runner_start(struct runner *runner, struct beacon *beacon, bool needs_lock)
{
    beacon_free(&runner->beacon);
    runner->beacon = *beacon;
    *beacon = (struct beacon){ 0 };
    beacon = &runner->beacon;
    runner->needs_lock = needs_lock;
    runner->start = NEVER;
    runner->messages = 0;
    runner->rest_until = clock_now(runner->host->clock);
    runner->duty_credit = 0;
    runner->hindrance = outcome_ok;
    output_hold(&runner->output);
    timer_start(&runner->timer, 0);

    log_info("radio %s: starting a pattern on %s: %s", runner->host->config->name,
             freq_pretty(beacon->nominal).text, beacon->title);
    radio_show_nothing(runner->host->radio, TOPIC_PATTERN);
    show(runner, "id", value_int(++runner->id));
    show(runner, "mode", value_text(beacon_mode_names[beacon->mode]));
    show(runner, "title", value_text(beacon->title));
    show(runner, "hz", value_freq(beacon->nominal));
    show(runner, "seconds", value_seconds(beacon->pattern.length));
    show(runner, "repeats", value_bool(beacon_repeats(beacon)));
    show(runner, "ignored", value_text(beacon->pattern.ignored));
    show(runner, "pass", value_int(0));
    show_waiting(runner, "it is starting", 0);
}

void runner_stop(struct runner *runner, const char *why)
{
    if (!runner_is_active(runner))
        return;
    log_info("radio %s: its pattern %s", runner->host->config->name, why);
    timer_stop(&runner->timer);
    beacon_free(&runner->beacon);
    radio_show_nothing(runner->host->radio, TOPIC_PATTERN);
    output_release(&runner->output);
}

void runner_follow(struct runner *runner, const struct radio_state *state)
{
    output_follow(&runner->output, state);
    if (runner_is_active(runner))
        advance(runner);
}

bool runner_position(const struct runner *runner, int64_t *pass, nanos *position)
{
    nanos length = runner->beacon.pattern.length;

    if (runner->start == NEVER || runner->hindrance.reason != REASON_OK)
        return false;
    nanos elapsed = clock_now(runner->host->clock) - runner->start;

    *pass = is_wspr(runner) ? runner->messages : elapsed / length + 1;
    *position = elapsed % length;
    return true;
}

#include "backends/fs5000/runner.h"

#define LAST_DIGIT_UNIT (10 * HZ)

static unsigned value_of(const struct runner *runner, struct operand operand)
{
    int64_t rest = runner->number / LAST_DIGIT_UNIT;

    switch (operand.kind) {
    case OPERAND_LATCHED:
        return runner->latched;
    case OPERAND_FILTER:
        return runner->filter;
    case OPERAND_FREQ_DIGIT:
        for (unsigned place = PROFILE_DIGITS - 1; place > operand.number; place--)
            rest /= 10;
        return (unsigned)(rest % 10);
    default:
        return operand.number;
    }
}

static line_mask levels_of(const struct runner *runner, const struct profile_step *step)
{
    line_mask first_line = step->lines & (~step->lines + 1);

    return value_of(runner, step->operand) * first_line & step->lines;
}

/* NULL at the end of the operation. */
static const struct profile_step *take_step(struct runner *runner)
{
    const struct procedure *latch = &runner->profile->procedures[OP_LATCH];
    const struct procedure *own = &runner->profile->procedures[runner->operation];

    if (runner->latching && runner->latch_next < latch->count)
        return &latch->steps[runner->latch_next++];
    runner->latching = false;
    return runner->next < own->count ? &own->steps[runner->next++] : NULL;
}

static void perform(struct runner *runner, const struct profile_step *step)
{
    if (step->verb == VERB_SET) {
        runner->touched |= step->lines;
        port_set_lines(runner->port, step->lines, levels_of(runner, step));
    } else if (step->verb == VERB_LATCH) {
        runner->latched = value_of(runner, step->operand);
        runner->latching = true;
        runner->latch_next = 0;
    } else if (runner->was_transmitting || !step->only_after_transmitting) {
        /* Each wait counts from now, so a late step never shortens a pulse. */
        runner->waiting = step;
        runner->wait_ends = port_now(runner->port) + step->time;
    }
}

static enum run_progress time_out(struct runner *runner, const struct profile_step *step)
{
    bool is_lock = step->lines == LINE_LOCK;
    bool unlocked = is_lock && step->operand.number;

    outcome_set(&runner->failure, unlocked ? REASON_BLOCKED : REASON_TIMEOUT,
                "%s%s did not go %s within %d ms; check the radio, that input, and line %d of "
                "the profile",
                unlocked ? "the synthesizer is unlocked: " : "", is_lock ? "lock" : "tuned",
                step->operand.number ? "on" : "off", (int)(step->time / MILLISECONDS),
                step->line_number);
    return RUN_FAILED;
}

static enum run_progress check_wait(struct runner *runner)
{
    const struct profile_step *step = runner->waiting;
    bool awaits = step->verb == VERB_AWAIT;

    if (awaits && (port_read_lines(runner->port) & step->lines) == levels_of(runner, step))
        return RUN_DONE;
    if (port_now(runner->port) < runner->wait_ends)
        return RUN_UNDER_WAY;
    return awaits ? time_out(runner, step) : RUN_DONE;
}

void runner_begin(struct runner *runner, enum operation operation)
{
    runner->operation = operation;
    runner->next = 0;
    runner->latching = false;
    runner->waiting = NULL;
    runner->before = port_read_lines(runner->port);
    runner->touched = 0;
}

enum run_progress runner_advance(struct runner *runner)
{
    for (;;) {
        enum run_progress wait = runner->waiting ? check_wait(runner) : RUN_DONE;

        port_set_deadline(runner->port, wait == RUN_UNDER_WAY ? runner->wait_ends : NEVER);
        if (wait != RUN_DONE)
            return wait;
        runner->waiting = NULL;

        const struct profile_step *step = take_step(runner);
        if (!step)
            return RUN_DONE;
        perform(runner, step);
    }
}

void runner_abandon(struct runner *runner)
{
    port_set_deadline(runner->port, NEVER);
    /* RF goes first, so that no relay switches under power. */
    port_set_lines(runner->port, runner->touched & LINE_KEY, 0);
    port_set_lines(runner->port, runner->touched, runner->before & ~KEYING_LINES);
}

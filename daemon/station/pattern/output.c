#include "daemon/station/pattern/output.h"

#include "daemon/io/log.h"

#define RETRY_DELAY (100 * MILLISECONDS)

static void set_free(struct output *output)
{
    output->phase = OUTPUT_FREE;
    timer_stop(&output->retry);
    marker_set(&output->marker, MARK_CLEAR);
}

static void give_up(struct output *output, const struct outcome *why)
{
    log_warning("radio %s cannot run patterns: %s", output->host->config->name, why->message);
    set_free(output);
    timer_start(output->holder, 0);
}

static void on_answer(void *context, const struct outcome *outcome)
{
    struct output *output = context;

    output->request = NULL;
    output->sent = outcome->reason == REASON_OK;
    if (output->sent && output->phase == OUTPUT_RELEASING)
        set_free(output);
    else if (outcome->reason == REASON_UNSUPPORTED)
        give_up(output, outcome);
    else if (!output->sent && outcome->reason != REASON_OFFLINE)
        timer_start(&output->retry, RETRY_DELAY);
    if (output->closing && output->phase != OUTPUT_FREE)
        log_error("radio %s: its pattern or Morse could not be silenced: %s",
                  output->host->config->name, outcome->message);
    output->closing = false;
    tickets_answer(&output->waiters, outcome);
}

static void forget_request(struct output *output)
{
    if (output->request)
        ticket_cancel(output->request);
    output->request = NULL;
    timer_stop(&output->retry);
}

static void send_wanted(void *context)
{
    struct output *output = context;
    const struct command emit = { .kind = COMMAND_EMIT,
                                  .freq = output->wanted,
                                  .next_due = output->next_due };

    forget_request(output);
    output->sent = true;
    output->request = radio_submit(output->host->radio, &output->client, &emit, on_answer, output);
}

void output_init(struct output *output, const struct feature_host *host, struct timer *holder)
{
    *output = (struct output){ .host = host, .holder = holder, .client.name = "the pattern timer" };
    timer_init(&output->retry, host->clock, send_wanted, output);
    if (!host->config->caps.is_generator)
        return;
    enum mark mark = marker_load(&output->marker, host);

    if (mark == MARK_RUNNING ||
        (mark == MARK_UNKNOWN && beacon_is_configured(&host->config->beacon)))
        output->phase = OUTPUT_RELEASING;
}

void output_destroy(struct output *output)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "shackd is stopping");
    forget_request(output);
    tickets_answer(&output->waiters, &why);
}

void output_hold(struct output *output)
{
    forget_request(output);
    output->phase = OUTPUT_HELD;
    output->sent = false;
    marker_set(&output->marker, MARK_RUNNING);
}

void output_lend(struct output *output)
{
    output_hold(output);
    output->phase = OUTPUT_LENT;
}

void output_set(struct output *output, freq_t freq, nanos next_due)
{
    output->next_due = next_due;
    if (output->sent && output->wanted == freq)
        return;
    output->wanted = freq;
    send_wanted(output);
}

void output_release(struct output *output)
{
    if (output->phase != OUTPUT_HELD && output->phase != OUTPUT_LENT)
        return;
    output->phase = OUTPUT_RELEASING;
    output->sent = false;
    output_set(output, 0, 0);
}

void output_cede(struct output *output)
{
    if (output->phase != OUTPUT_RELEASING)
        return;
    forget_request(output);
    tickets_answer(&output->waiters, &outcome_ok);
    set_free(output);
}

void output_follow(struct output *output, const struct radio_state *state)
{
    const struct value *power_lost = details_get(state->details, "power_lost");

    if (!output->request && (!state->online || (power_lost && power_lost->number)))
        output->sent = false;
    if (state->online && output->phase == OUTPUT_RELEASING && !output->sent)
        send_wanted(output);
}

void output_shut_down(struct output *output)
{
    output->closing = true;
    if (output->phase != OUTPUT_RELEASING)
        output_release(output);
    else if (!output->sent)
        send_wanted(output);
}

#include "daemon/net/own_vfo.h"

#define RETRY_DELAY (300 * MILLISECONDS)

static void on_answer(void *context, const struct outcome *outcome)
{
    struct own_vfo *own = context;

    own->ticket = NULL;
    session_wake(own->session);
    if (timer_is_running(&own->timer))
        return; /* it has chosen again */
    /* A refused choice stays the client's own, or its next tuning would move the other VFO. */
    if (outcome->reason == REASON_OK)
        own->context->has_own_vfo = false;
    else
        timer_start(&own->timer, RETRY_DELAY);
}

static void forget_ticket(struct own_vfo *own)
{
    if (own->ticket)
        ticket_cancel(own->ticket);
    own->ticket = NULL;
}

static void submit(void *context)
{
    struct own_vfo *own = context;
    const struct command command = { .kind = COMMAND_SET_VFO, .vfo = own->context->own_vfo };

    timer_stop(&own->timer);
    forget_ticket(own);
    own->ticket = radio_request(own->radio, &own->session->client, &command, on_answer, own);
}

bool own_vfo_commit(struct own_vfo *own)
{
    if (timer_is_running(&own->timer))
        submit(own);
    return !timer_is_running(&own->timer);
}

void own_vfo_init(struct own_vfo *own, struct session *session, struct radio *radio,
                  struct rigctld_context *context)
{
    *own = (struct own_vfo){ .radio = radio, .session = session, .context = context };
    timer_init(&own->timer, station_clock(session->station), submit, own);
}

void own_vfo_release(struct own_vfo *own)
{
    timer_stop(&own->timer);
    forget_ticket(own);
}

void own_vfo_restart(struct own_vfo *own)
{
    if (own->context->has_own_vfo)
        timer_start(&own->timer, radio_config(own->radio)->vfo_settle);
    else
        timer_stop(&own->timer);
}

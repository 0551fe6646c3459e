#include "daemon/net/flrig/promise.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"

/* It lasts until its ticket is answered, which is before its radio goes. */
struct promise {
    struct promise *next;
    struct promises *promises;
    struct radio *radio;
    struct ticket *ticket;
    struct client client; /* the ticket's, in place of a session or a lease that may go first */
    char address[ADDRESS_SIZE];
    char program[LEASE_PROGRAM_SIZE];
};

static struct promise **link_for(struct promises *promises, const struct radio *radio)
{
    struct promise **link = &promises->first;

    while (*link && (*link)->radio != radio)
        link = &(*link)->next;
    return link;
}

static void drop(struct promise **link)
{
    struct promise *promise = *link;

    *link = promise->next;
    if (promise->ticket)
        ticket_cancel(promise->ticket);
    free(promise);
}

static void on_settled(void *context, const struct outcome *outcome)
{
    struct promise *promise = context;

    if (outcome->reason != REASON_OK)
        log_warning("%s: a command that was already answered has failed: %s", promise->client.name,
                    outcome->message);
    promise->ticket = NULL;
    drop(link_for(promise->promises, promise->radio));
}

void promises_keep(struct promises *promises, const struct tenant *tenant, struct ticket *ticket)
{
    struct promise **link = link_for(promises, tenant->session->radio);
    struct promise *promise = must_alloc(sizeof *promise);

    if (*link)
        drop(link);
    promise->next = promises->first;
    promises->first = promise;
    promise->promises = promises;
    promise->radio = tenant->session->radio;
    promise->ticket = ticket;
    string_copy(promise->client.name, sizeof promise->client.name, tenant->session->client.name);
    string_copy(promise->address, sizeof promise->address, tenant->address);
    string_copy(promise->program, sizeof promise->program, tenant->program);
    ticket->client = &promise->client;
    ticket_redirect(ticket, on_settled, promise);
}

void promises_show(struct promises *promises, const struct tenant *tenant, struct dial *dial)
{
    const struct promise *promise = *link_for(promises, tenant->session->radio);
    struct radio_state state;

    if (!promise || strcmp(promise->address, tenant->address) != 0 ||
        strcmp(promise->program, tenant->program) != 0)
        return;
    radio_view(promise->radio, &promise->client, &state);
    *dial = state.dial;
}

void promises_release(struct promises *promises)
{
    while (promises->first)
        drop(&promises->first);
}

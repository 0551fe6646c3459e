#include "daemon/net/flrig/lease.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/flrig/promise.h"

/* It lasts while it has tenants or its timer runs. */
struct lease {
    struct lease *next;
    struct leases *leases;
    struct radio *radio;
    struct client client;
    char address[ADDRESS_SIZE];
    char program[LEASE_PROGRAM_SIZE];
    nanos began;
    struct tenant *tenants;
    struct client *caller; /* of the latest call, whose rights it borrows; or NULL */
    struct timer expiry;
};

struct leases {
    struct station *station;
    struct observer observer;
    struct lease *first;
    struct promises promises;
};

static const struct logger_config *terms(const struct lease *lease)
{
    return &radio_config(lease->radio)->logger;
}

static bool has_holder(const struct lease *lease, bool waiting_only)
{
    for (const struct tenant *tenant = lease->tenants; tenant; tenant = tenant->next) {
        if (tenant->holds && (tenant->waiting || !waiting_only))
            return true;
    }
    return false;
}

/* A holder's connection is watched, and listed, as if it owned the transmitter itself. */
static void lend(const struct tenant *tenant, bool owning)
{
    struct client *client = &tenant->session->client;

    if (client->transmitters == (unsigned)owning)
        return;
    client->transmitters = owning;
    client->owning(client, owning);
}

static void on_owning(struct client *client, bool owning)
{
    const struct lease *lease = CONTAINER_OF(client, struct lease, client);

    for (const struct tenant *tenant = lease->tenants; tenant; tenant = tenant->next)
        lend(tenant, owning && tenant->holds);
}

/* Access must hear who keyed, to stop the radio if that address loses its rights. */
static void on_admitted(struct client *client, struct radio *radio, const struct command *command)
{
    struct client *caller = CONTAINER_OF(client, struct lease, client)->caller;

    if (caller->admitted)
        caller->admitted(caller, radio, command);
}

static void destroy(struct lease *lease)
{
    struct lease **link = &lease->leases->first;

    while (*link != lease)
        link = &(*link)->next;
    *link = lease->next;
    if (lease->client.transmitters > 0)
        radio_client_left(lease->radio, &lease->client, DEPARTURE_LOST);
    for (struct tenant *tenant = lease->tenants; tenant; tenant = tenant->next)
        tenant->lease = NULL;
    timer_stop(&lease->expiry);
    free(lease);
}

static void on_expiry(void *context)
{
    struct lease *lease = context;

    if (has_holder(lease, true))
        return;
    if (lease->client.transmitters > 0) {
        log_warning("%s has %s", lease->client.name,
                    has_holder(lease, false) ? "made no call within flrig_silence"
                                             : "not come back within flrig_lease");
        radio_client_left(lease->radio, &lease->client, DEPARTURE_LOST);
    }
    if (!lease->tenants)
        destroy(lease);
}

/* Programs on one computer are told apart by what they call themselves. Once the owner has gone,
 * any of them may finish for it, as the second run of a script does. */
static struct lease *find(const struct leases *leases, const struct tenant *tenant)
{
    for (struct lease *lease = leases->first; lease; lease = lease->next) {
        if (lease->client.transmitters > 0 && lease->radio == tenant->session->radio &&
            strcmp(lease->address, tenant->address) == 0 &&
            (strcmp(lease->program, tenant->program) == 0 || !has_holder(lease, false)))
            return lease;
    }
    return NULL;
}

static struct lease *begin(struct leases *leases, const struct tenant *tenant)
{
    struct lease *lease = must_alloc(sizeof *lease);

    lease->next = leases->first;
    leases->first = lease;
    lease->leases = leases;
    lease->radio = tenant->session->radio;
    lease->client.owning = on_owning;
    lease->client.admitted = on_admitted;
    string_copy(lease->client.name, sizeof lease->client.name, tenant->session->client.name);
    string_copy(lease->address, sizeof lease->address, tenant->address);
    timer_init(&lease->expiry, station_clock(leases->station), on_expiry, lease);
    return lease;
}

static void join(struct lease *lease, struct tenant *tenant)
{
    if (tenant->lease == lease)
        return;
    tenant_leave(tenant);
    tenant->lease = lease;
    tenant->next = lease->tenants;
    tenant->holds = false;
    lease->tenants = tenant;
}

/* A connection older than the key request is another program's, whatever it is called, and its
 * polling must not keep a dead program's transmission going. */
static bool is_successor(const struct lease *lease, const struct tenant *tenant)
{
    return tenant->connected_at >= lease->began && strcmp(lease->program, tenant->program) == 0;
}

struct client *leases_note_call(struct leases *leases, struct tenant *tenant, bool keys)
{
    struct session *session = tenant->session;
    struct outcome ignored;
    bool may_hold = radio_check_rights(session->radio, &session->client, RIGHT_TRANSMIT, &ignored);
    struct lease *lease = may_hold ? find(leases, tenant) : NULL;

    if (!lease && !(keys && may_hold)) {
        tenant_leave(tenant);
        return &session->client;
    }
    if (!lease)
        lease = begin(leases, tenant);
    join(lease, tenant);
    if (keys) {
        lease->began = clock_now(lease->expiry.clock);
        string_copy(lease->program, sizeof lease->program, tenant->program);
    }
    if (!tenant->holds && (keys || is_successor(lease, tenant))) {
        tenant->holds = true;
        lend(tenant, lease->client.transmitters > 0);
    }
    lease->caller = &session->client;
    lease->client.grant = session->client.grant;
    return &lease->client;
}

void tenant_answered(struct tenant *tenant)
{
    tenant->waiting = false;
    if (tenant->lease && tenant->holds)
        timer_start(&tenant->lease->expiry, terms(tenant->lease)->flrig_silence);
}

void tenant_leave(struct tenant *tenant)
{
    struct lease *lease = tenant->lease;

    if (!lease)
        return;
    struct tenant **link = &lease->tenants;
    while (*link != tenant)
        link = &(*link)->next;
    *link = tenant->next;
    tenant->lease = NULL;
    lend(tenant, false);
    lease->caller = NULL;
    lease->client.grant = NULL;

    if (lease->client.transmitters == 0 && !lease->tenants)
        destroy(lease);
    else if (tenant->holds && !has_holder(lease, false))
        timer_start(&lease->expiry, terms(lease)->flrig_lease);
    else if (!timer_is_running(&lease->expiry))
        timer_start(&lease->expiry, terms(lease)->flrig_silence);
}

/* With NULL, all of them. */
static void destroy_for(struct leases *leases, const struct radio *radio)
{
    for (struct lease *lease = leases->first, *next; lease; lease = next) {
        next = lease->next;
        if (!radio || lease->radio == radio)
            destroy(lease);
    }
}

static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    destroy_for(CONTAINER_OF(observer, struct leases, observer), radio);
}

struct leases *leases_create(struct station *station)
{
    struct leases *leases = must_alloc(sizeof *leases);

    leases->station = station;
    leases->observer.retired = on_retired;
    station_observe(station, &leases->observer);
    return leases;
}

struct promises *leases_promises(struct leases *leases)
{
    return &leases->promises;
}

void leases_destroy(struct leases *leases)
{
    promises_release(&leases->promises);
    destroy_for(leases, NULL);
    station_unobserve(leases->station, &leases->observer);
    free(leases);
}

#include "daemon/net/relay.h"

#include <stdlib.h>

#include "protocol/json/params.h"

struct relayed {
    struct client client;
    struct session *session;
};

static struct client *carrier_of(struct client *client)
{
    return &CONTAINER_OF(client, struct relayed, client)->session->client;
}

static void on_owning(struct client *client, bool owning)
{
    struct client *carrier = carrier_of(client);

    if (owning)
        carrier->transmitters++;
    else
        carrier->transmitters--;
    carrier->owning(carrier, carrier->transmitters > 0);
}

static void on_admitted(struct client *client, struct radio *radio, const struct command *command)
{
    struct client *carrier = carrier_of(client);

    if (carrier->admitted)
        carrier->admitted(carrier, radio, command);
}

struct client *relay_client(struct relay *relay, struct session *session, const cJSON *params,
                            struct outcome *outcome)
{
    int number = 0;

    if (!relay_read_program(params, &number, outcome))
        return NULL;
    struct relayed *program = relay->programs[number - 1];

    if (!program) {
        program = relay->programs[number - 1] = must_alloc(sizeof *program);
        program->session = session;
        program->client.owning = on_owning;
        program->client.admitted = on_admitted;
        relay_program_name(program->client.name, session->client.name, number);
    }
    program->client.grant = session->client.grant;
    return &program->client;
}

bool relay_end(struct relay *relay, struct session *session, const cJSON *params,
               struct outcome *outcome)
{
    const cJSON *item = json_member(params, "on_purpose");
    struct client *client = relay_client(relay, session, params, outcome);
    bool on_purpose = false;

    if (!client || (item && !param_take_bool(item, &on_purpose, outcome)))
        return false;
    station_client_left(session->station, client,
                        on_purpose ? DEPARTURE_ON_PURPOSE : DEPARTURE_LOST);
    return true;
}

void relay_depart(struct relay *relay)
{
    for (size_t i = 0; i < COUNT_OF(relay->programs); i++) {
        struct relayed *program = relay->programs[i];

        if (program)
            station_client_left(program->session->station, &program->client, DEPARTURE_LOST);
    }
}

void relay_release(struct relay *relay)
{
    for (size_t i = 0; i < COUNT_OF(relay->programs); i++)
        free(relay->programs[i]);
}

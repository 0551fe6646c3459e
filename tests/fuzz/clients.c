/* What clients send. It goes through a session to a whole station, which must end in receive. */
#include "protocol/flrig/http.h"
#include "protocol/flrig/xmlrpc.h"
#include "tests/fuzz/target.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

typedef struct peer *connector(struct shack *shack);

static struct peer *connect_rigctld(struct shack *shack)
{
    return peer_rigctld(shack, NULL);
}

/* As a request, and as a body alone: few changes to a request leave its length right. */
static void run_flrig(const struct text *input, const void *detail UNUSED)
{
    struct http_request request;
    struct xmlrpc_call call;
    struct outcome outcome;

    if (http_scan(text_string(input), input->length, "example.org", &request) == HTTP_REQUEST)
        xmlrpc_read(request.body, request.body_length, &call, &outcome);
    xmlrpc_read(text_string(input), input->length, &call, &outcome);
}

/* The first byte chooses the radio, and the rest arrives in two pieces. */
static void run_client(const struct text *input, const void *detail)
{
    static const char *const radios[] = {
        "model = ft757gx\ncat = kenwood\nkey_line = GPIO1\nallow_set_lines = yes",
        "model = ic255a\nallow_set_lines = yes",
        "model = fs5000",
        "model = fe5680a",
    };

    if (input->length == 0)
        return;
    struct shack *shack = shack_create(radios[input->data[0] & 3]);
    struct peer *peer = (*(connector *const *)detail)(shack);
    size_t half = (input->length - 1) / 2;

    text_add_bytes(&peer->unsent, input->data + 1, half);
    peer_send(peer, "");
    shack_run(shack, 300 * MILLISECONDS);
    text_add_bytes(&peer->unsent, input->data + 1 + half, input->length - 1 - half);
    peer_send(peer, "");
    shack_run(shack, SECONDS);
    peer_kill(peer);
    station_shut_down(shack->station);
    shack_await(shack, 60 * SECONDS, shack->stopped);
    shack_run(shack, 50 * MILLISECONDS);
    assert_false(shack_radio(shack, NULL).transmitting);
    shack_abandon(shack);
}

#define THROUGH(connect)            \
    run_client, &(connector *const) \
    {                               \
        connect                     \
    }

const struct fuzz_target client_targets[] = {
    { "flrig", run_flrig, NULL },
    { "json", THROUGH(peer_json) },
    { "kenwood", THROUGH(peer_kenwood) },
    { "rigctld", THROUGH(connect_rigctld) },
    { 0 },
};

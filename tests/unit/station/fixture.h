/* Radios and short assertions for the station's tests. All concern a shack's first radio. */
#pragma once

#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define STOCK "model = ft757gx\n"                               /* slow, unreadable, keyed by RTS */
#define KENWOOD "model = ft757gx\ncat = kenwood\nbaud = 9600\n" /* readable, keyed by CAT */
#define ICOM "model = ic255a\n"                                 /* readable, keyed by GPIO */
#define SPY "model = fs5000\n" /* takes 3 s to key, and has an aerial tuner */

#define OK "RPRT 0\n"
#define REJECTED "RPRT -9\n"

/* Time for a line or a command to reach the simulator. */
#define A_MOMENT (1 * MILLISECONDS)

#define state_text(shack, path) json_text_at(shack_state(shack, NULL), path)
#define state_bool(shack, path) json_bool_at(shack_state(shack, NULL), path)
#define state_number(shack, path) ((int64_t)json_number_at(shack_state(shack, NULL), path))

#define on_air(shack) (shack_radio(shack, NULL).transmitting)
#define radio_hz(shack) (shack_radio(shack, NULL).freq / HZ)

#define assert_tx(shack, expected) assert_string_equal(state_text(shack, "tx.state"), expected)
#define assert_asks(peer, request, reply) \
    assert_string_equal(peer_ask(peer, request, count_lines(reply)), reply)

static inline int count_lines(const char *text)
{
    int lines = 0;

    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

/* A new rigctld client that has keyed the radio. */
static inline struct peer *keyed_by_rigctld(struct shack *shack)
{
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "T 1\n", OK);
    shack_run(shack, A_MOMENT);
    assert_true(on_air(shack));
    return peer;
}

/* Why a JSON request failed, once it has. */
static inline const char *reason_for(struct peer *peer, int id)
{
    return json_text_at(peer_reply(peer, id), "error.data.reason");
}

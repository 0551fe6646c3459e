#include "tests/unit/scan/fixture.h"

struct shack *vhf_at_home(void)
{
    struct shack *shack = shack_create(VHF);

    shack_call(shack, "set_freq", "'hz':144800000");
    return shack;
}

int64_t real_hz(struct shack *shack)
{
    return shack_radio(shack, NULL).freq / HZ;
}

int64_t next_hz(struct shack *shack)
{
    unsigned before = shack_radio(shack, NULL).tunings;

    shack_await(shack, 60 * SECONDS, shack_radio(shack, NULL).tunings > before);
    return real_hz(shack);
}

const char *scan_state(struct shack *shack)
{
    const cJSON *state = shack_state(shack, NULL);

    return cJSON_IsNull(json_at(state, "scan")) ? "off" : json_text_at(state, "scan.state");
}

void scan_to_b(struct shack *shack, bool signal)
{
    if (signal)
        shack_control(shack, NULL, "signal-at 145525000 on");
    shack_call(shack, "start_scan", ABC);
    assert_visits(shack, A, B);
    shack_run(shack, signal ? SECONDS : 100 * MILLISECONDS);
    assert_string_equal(scan_state(shack), signal ? "signal" : "moving");
}

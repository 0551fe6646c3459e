#include "tests/unit/pattern/fixture.h"

nanos await_word(struct shack *shack, nanos limit)
{
    unsigned before = shack_radio(shack, NULL).tunings;

    shack_await(shack, limit, shack_radio(shack, NULL).tunings > before);
    return shack_now(shack);
}

bool has_pattern(struct shack *shack)
{
    return cJSON_IsObject(json_at(shack_state(shack, NULL), "pattern"));
}

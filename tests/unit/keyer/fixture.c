#include "tests/unit/keyer/fixture.h"

struct shack *keyer_shack(const char *keys)
{
    struct shack *shack = shack_create(keys);

    shack_call(shack, "set_freq", "'hz':14030000");
    return shack;
}

bool is_sounding(struct shack *shack)
{
    struct wire *wire = shack_wire(shack, NULL);

    if (shack->config->radios[0].caps.is_generator)
        return shack_radio(shack, NULL).freq != 0;
    return wire->ops->read_lines(wire) & LINE_KEY;
}

const char *listen_for(struct shack *shack, nanos dit, int limit)
{
    static char heard[200];
    int length = 0;

    assert_true(limit < (int)sizeof heard);
    shack_await(shack, 10 * SECONDS, is_sounding(shack));
    shack_run(shack, dit / 2);
    for (int i = 0; i < limit; i++) {
        heard[i] = is_sounding(shack) ? '=' : '.';
        if (heard[i] == '=')
            length = i + 1;
        shack_run(shack, dit);
    }
    heard[length] = '\0';
    return heard;
}

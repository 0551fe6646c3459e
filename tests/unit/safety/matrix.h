/* Every radio with every kind of PTT, and everything that it can do on the air. */
#pragma once

#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define TX_TIMEOUT (6 * SECONDS)

struct rig_kind {
    const char *keys; /* NULL ends the table */
    int hz;
};

extern const struct rig_kind transmitters[];

enum activity { KEYED, MORSE, KEY_DOWN, TUNING_AERIAL, CHANGING_OVER, ACTIVITIES };

/* One radio in the middle of one activity. */
struct scene {
    struct shack *shack;
    const struct caps *caps;
    struct peer *owner;
    enum activity activity;
    nanos began;
};

/* Sets each scene that a radio is able to play, and gives it to `play`. */
void for_each_scene(void (*play)(struct scene *scene));

int name_failed_scene(void **state);
#define scene_test(name) cmocka_unit_test_teardown(name, name_failed_scene)

bool is_radiating(struct shack *shack);

/* The radio is off the air within `limit`, and stays so. */
void expect_receive(struct scene *scene, nanos limit);

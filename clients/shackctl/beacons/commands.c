#include "clients/shackctl/command.h"

const struct command beacons_commands[] = {
    { 0 },
};

#include "clients/shackctl/command.h"

const struct command firmware_commands[] = {
    { 0 },
};

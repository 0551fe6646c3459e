#include "clients/shackctl/command.h"

const struct command morse_commands[] = {
    { 0 },
};

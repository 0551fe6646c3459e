#include "clients/shackctl/command.h"

const struct command memories_commands[] = {
    { 0 },
};

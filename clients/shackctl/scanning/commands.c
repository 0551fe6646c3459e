#include "clients/shackctl/command.h"

const struct command scanning_commands[] = {
    { 0 },
};

#include "clients/shackctl/command.h"

const struct command lines_commands[] = {
    { 0 },
};

#include "clients/shackctl/command.h"

const struct command tokens_commands[] = {
    { 0 },
};

#include "clients/shackctl/command.h"

const struct command tunnel_commands[] = {
    { 0 },
};

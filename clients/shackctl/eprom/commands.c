#include "clients/shackctl/command.h"

const struct command eprom_commands[] = {
    { 0 },
};

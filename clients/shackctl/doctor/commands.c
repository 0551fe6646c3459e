#include "clients/shackctl/command.h"

const struct command doctor_commands[] = {
    { 0 },
};

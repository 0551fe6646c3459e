#include "protocol/command.h"

bool command_unkeys(const struct command *command)
{
    return command->kind == COMMAND_STOP || (command->kind == COMMAND_SET_PTT && !command->on);
}

bool command_is_for_dial(const struct command *command)
{
    return command->kind < COMMAND_SET_PTT;
}

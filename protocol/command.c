#include "protocol/command.h"

bool command_keys(const struct command *command)
{
    return command->kind == COMMAND_SET_PTT
               ? command->on
               : command->kind == COMMAND_FUNCTION && command->function->transmits;
}

bool command_unkeys(const struct command *command)
{
    return command->kind == COMMAND_STOP || (command->kind == COMMAND_SET_PTT && !command->on);
}

bool command_is_for_dial(const struct command *command)
{
    return command->kind < COMMAND_SET_PTT;
}

bool command_needs_answering_radio(const struct command *command)
{
    return command->kind != COMMAND_FUNCTION || !command->function->while_offline;
}

bool command_sets_freq(const struct command *command)
{
    return command->kind == COMMAND_SET_FREQ || command->kind == COMMAND_SET_CHANNEL;
}

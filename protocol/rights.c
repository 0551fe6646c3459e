#include "protocol/rights.h"

#include <strings.h>

const struct grant grant_everything = { .everywhere = RIGHTS_ALL };

const char *right_name(enum right right)
{
    static const char *const names[] = { "view", "tune", "transmit", "admin" };

    return names[__builtin_ctz(right)];
}

unsigned grant_rights(const struct grant *grant, const char *radio)
{
    unsigned rights = grant ? grant->everywhere : 0;

    for (size_t i = 0; grant && i < grant->count; i++) {
        if (strcasecmp(grant->radios[i].name, radio) == 0)
            rights |= grant->radios[i].rights;
    }
    return rights ? rights | RIGHT_VIEW : 0;
}

unsigned command_needs(const struct command *command)
{
    /* Whoever may work the radio at all may stop it. */
    if (command_unkeys(command))
        return RIGHT_TUNE | RIGHT_TRANSMIT | RIGHT_ADMIN;
    if (command->kind == COMMAND_FUNCTION && command->function->admin)
        return RIGHT_ADMIN;
    if (command_keys(command) || command->kind == COMMAND_KEYER || command->kind == COMMAND_PATTERN)
        return RIGHT_TRANSMIT;
    if (command_is_for_dial(command) || command->kind == COMMAND_FUNCTION ||
        command->kind == COMMAND_MEMORY || command->kind == COMMAND_SCAN)
        return RIGHT_TUNE;
    return RIGHT_ADMIN;
}

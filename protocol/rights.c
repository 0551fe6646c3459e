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

unsigned grant_anywhere(const struct grant *grant)
{
    unsigned rights = grant ? grant->everywhere : 0;

    for (size_t i = 0; grant && i < grant->count; i++)
        rights |= grant->radios[i].rights;
    return rights ? rights | RIGHT_VIEW : 0;
}

static bool agrees_on_radios_of(const struct grant *named, const struct grant *other)
{
    for (size_t i = 0; i < named->count; i++) {
        if (grant_rights(named, named->radios[i].name) !=
            grant_rights(other, named->radios[i].name))
            return false;
    }
    return true;
}

bool grant_equal(const struct grant *a, const struct grant *b)
{
    return a->everywhere == b->everywhere && agrees_on_radios_of(a, b) && agrees_on_radios_of(b, a);
}

bool grant_add(struct grant *grant, const char *radio, unsigned rights)
{
    size_t at = 0;

    while (at < grant->count && strcasecmp(grant->radios[at].name, radio) != 0)
        at++;
    if (at == GRANT_RADIOS_MAX)
        return false;
    if (at == grant->count)
        string_copy(grant->radios[grant->count++].name, RADIO_NAME_SIZE, radio);
    grant->radios[at].rights |= rights;
    return true;
}

void grant_merge(struct grant *grant, const struct grant *more)
{
    grant->everywhere |= more->everywhere;
    for (size_t i = 0; i < more->count; i++)
        grant_add(grant, more->radios[i].name, more->radios[i].rights);
}

static bool is_for_keyer(const struct command *command, enum keyer_verb verb)
{
    return command->kind == COMMAND_KEYER && command->keyer.verb == verb;
}

bool command_goes_on_air(const struct command *command)
{
    return command_keys(command) || is_for_keyer(command, KEYER_SEND) ||
           (is_for_keyer(command, KEYER_SET_KEY) && command->on) ||
           (command->kind == COMMAND_PATTERN && command->pattern.verb == PATTERN_START);
}

unsigned command_needs(const struct command *command)
{
    if (command_unkeys(command) || is_for_keyer(command, KEYER_STOP) ||
        is_for_keyer(command, KEYER_WAIT))
        return RIGHTS_TO_STOP;
    if (command->kind == COMMAND_LINES && command->lines.verb != LINES_SET)
        return RIGHT_VIEW;
    if (command->kind == COMMAND_FUNCTION && command->function->admin)
        return RIGHT_ADMIN;
    if (command_keys(command) || command->kind == COMMAND_KEYER || command->kind == COMMAND_PATTERN)
        return RIGHT_TRANSMIT;
    if (command_is_for_dial(command) || command->kind == COMMAND_FUNCTION ||
        command->kind == COMMAND_MEMORY || command->kind == COMMAND_SCAN)
        return RIGHT_TUNE;
    return RIGHT_ADMIN;
}

#include "backends/sim_argument.h"

#include <string.h>

#include "protocol/number.h"

bool sim_parse_switch(const char *argument, bool *on, struct outcome *outcome)
{
    if (strcmp(argument, "on") != 0 && strcmp(argument, "off") != 0)
        return outcome_fail(outcome, REASON_INVALID, "give on or off, not \"%s\"", argument);
    *on = strcmp(argument, "on") == 0;
    return true;
}

bool sim_parse_number(const char *argument, int min, int max, int *number, struct outcome *outcome)
{
    return whole_number_parse(argument, min, max, number) ||
           outcome_fail(outcome, REASON_INVALID, "give a whole number from %d to %d, not \"%s\"",
                        min, max, argument);
}

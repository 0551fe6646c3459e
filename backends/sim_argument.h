/* Readers for the arguments of simulators' controls. They change nothing on failure. */
#pragma once

#include "protocol/outcome.h"

bool sim_parse_switch(const char *argument, bool *on, struct outcome *outcome);
bool sim_parse_number(const char *argument, int min, int max, int *number, struct outcome *outcome);

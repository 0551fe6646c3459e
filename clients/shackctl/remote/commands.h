#pragma once

#include "clients/shackctl/command.h"

extern const struct command remote_commands[];

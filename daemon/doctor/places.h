/* Where a configuration is kept when the user names no file. */
#pragma once

#include <limits.h>

#include "protocol/base.h"

/* The system's file if this user may write it, and otherwise the user's own. */
void place_to_write(char path[PATH_MAX]);

/* The user's own file if there is one, and otherwise the system's. */
void place_to_read(char path[PATH_MAX]);

/* `shackd --setup`: asks which radio is where, and writes the configuration. */
#pragma once

#include "daemon/doctor/doctor.h"

/* `path` may be NULL. Returns the exit status. */
int setup_run(const char *path, enum leave leave);

/* The checks that need the configuration and the devices are shackd's. This runs them. */
#pragma once

#include "clients/shackctl/session.h"

/* `arguments` follow "shackd --doctor --json", and end with NULL. It may question the user on the
 * terminal. The caller frees the report. NULL, with the cause, if there is none. */
cJSON *local_doctor_run(const char *const *arguments, struct outcome *why);

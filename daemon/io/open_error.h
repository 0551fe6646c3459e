/* Says why a device would not open, and what to do about it. */
#pragma once

#include "protocol/outcome.h"

/* `kind` is what it should have been: "a serial port". `error` is an errno value. */
void explain_open_error(struct outcome *why, const char *path, const char *kind, int error);

/* "Did you mean ...?" */
#pragma once

#include "protocol/base.h"

/* The name that `typed` is most likely a slip for, or NULL if none is near. Ignores letter case. */
const char *suggest(const char *typed, const char *const *names, size_t count);

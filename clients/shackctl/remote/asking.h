/* What shackctl asks and tells the person at the terminal about a station. */
#pragma once

#include "clients/shackctl/remote/target.h"

/* False too if there is no terminal. */
bool ask_to_trust(const struct target *target, const char *fingerprint);

/* Reads a line without showing it. False if there is no terminal, or the line is empty. */
bool ask_for_token(const struct target *target, char *answer, size_t size);

void warn_of_impostor(const struct target *target, const char *fingerprint);

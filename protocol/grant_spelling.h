/* Rights as people write them: "view hf:tune,transmit", "all" or "none". */
#pragma once

#include "protocol/outcome.h"
#include "protocol/rights.h"
#include "protocol/text.h"

/* Whether the radios exist is for the caller to check. */
bool grant_parse(const char *text, struct grant *grant, struct outcome *outcome);
void grant_print(const struct grant *grant, struct text *out);

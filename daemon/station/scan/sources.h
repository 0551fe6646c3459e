/* Turns what a client wants scanned into a plan. */
#pragma once

#include "daemon/station/feature.h"
#include "daemon/station/scan/plan.h"

/* As in the state: the name of the parameter that asks for it. */
const char *source_name(enum scan_source source);

/* `plan` comes in empty, and is left so on failure. */
bool source_plan(const struct feature_host *host, const struct scan_order *order,
                 const struct dial *dial, struct scan_plan *plan, struct outcome *outcome);

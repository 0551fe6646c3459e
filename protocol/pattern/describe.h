/* A beacon as JSON, for programs that plot it. */
#pragma once

#include "protocol/json/write.h"
#include "protocol/pattern/beacon.h"

#define STEPS_A_REPLY 2000

/* Adds members to an open object. It lists the steps from `first_step`, as many as a reply holds.
 */
void json_beacon_members(struct text *out, const struct beacon *beacon, size_t first_step);

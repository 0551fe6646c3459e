/* All the front ends, spoken to as one. */
#pragma once

#include "daemon/net/front_end.h"

struct front_ends;

/* `disk` may be NULL. */
struct front_ends *front_ends_create(uv_loop_t *loop, struct clock *clock, struct disk *disk);
bool front_ends_configure(struct front_ends *ends, struct config *config, struct outcome *outcome);
void front_ends_open(struct front_ends *ends, struct station *station);
void front_ends_destroy(struct front_ends *ends);

/* A radio's memories, as other features read them: radio_feature(radio, &memory_feature).
 *
 * A pointer lasts until the station next runs, so keep numbers. A memory that was stored under
 * another configuration may be one that the radio cannot tune; dial_prepare_channel tells. */
#pragma once

#include "protocol/memory/memory.h"

struct memories;

size_t memories_count(const struct memories *memories);

/* In order of number. */
const struct memory *memories_at(const struct memories *memories, size_t index);

/* NULL if there is none. */
const struct memory *memories_find(const struct memories *memories, int number);

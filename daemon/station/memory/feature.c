#include "daemon/station/feature.h"

#include "daemon/station/memory/memories.h"

size_t memories_count(UNUSED const struct memories *memories)
{
    return 0;
}

const struct memory *memories_at(UNUSED const struct memories *memories, UNUSED size_t index)
{
    return NULL;
}

const struct memory *memories_find(UNUSED const struct memories *memories, UNUSED int number)
{
    return NULL;
}

const struct feature memory_feature = { .kind = COMMAND_MEMORY };

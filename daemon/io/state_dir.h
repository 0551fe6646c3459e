/* A real directory as a disk. */
#pragma once

#include <uv.h>

#include "daemon/io/disk.h"

/* The directory, with its parents, is made at the first save. */
struct disk *state_dir_create(uv_loop_t *loop, const char *path);

/* Reads the configuration again, off the loop. */
#pragma once

#include <uv.h>

#include "daemon/config/config.h"

/* Lives inside its owner, until the loop has ended. */
struct reloader {
    uv_loop_t *loop;
    const char *path;
    /* Takes over `config`. It is NULL, with "FILE:LINE: cause" in `error`, for a bad file. */
    void (*loaded)(void *context, struct config *config, const char *error);
    void *context;

    uv_work_t work;
    bool busy, again;
    struct config *config;
    struct text error;
};

void reloader_start(struct reloader *reloader);

/* A uv_poll handle that its owner can drop at once, with no wait for the loop. */
#pragma once

#include <uv.h>

/* Starts watching for input, and makes `fd` non-blocking. NULL, with errno set, on failure. */
uv_poll_t *fd_watch_start(uv_loop_t *loop, int fd, uv_poll_cb ready, void *data);

/* The descriptor may be closed straight afterwards. Takes NULL. */
void fd_watch_end(uv_poll_t *watch);

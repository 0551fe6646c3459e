#include "daemon/io/fd_watch.h"

#include <errno.h>
#include <stdlib.h>

#include "protocol/base.h"

uv_poll_t *fd_watch_start(uv_loop_t *loop, int fd, uv_poll_cb ready, void *data)
{
    uv_poll_t *watch = must_alloc(sizeof *watch);
    int status = uv_poll_init(loop, watch, fd);

    if (status < 0) {
        free(watch);
        errno = -status;
        return NULL;
    }
    watch->data = data;
    uv_poll_start(watch, UV_READABLE, ready);
    return watch;
}

static void on_closed(uv_handle_t *handle)
{
    free(handle);
}

void fd_watch_end(uv_poll_t *watch)
{
    if (watch)
        uv_close((uv_handle_t *)watch, on_closed);
}

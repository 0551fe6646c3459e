#include "daemon/reloader.h"

static void load(uv_work_t *work)
{
    struct reloader *reloader = work->data;

    reloader->config = config_load(reloader->path, &reloader->error);
}

static void on_loaded(uv_work_t *work, int status UNUSED)
{
    struct reloader *reloader = work->data;

    reloader->busy = false;
    reloader->loaded(reloader->context, reloader->config, text_string(&reloader->error));
    text_free(&reloader->error);
    if (reloader->again)
        reloader_start(reloader);
}

void reloader_start(struct reloader *reloader)
{
    reloader->again = reloader->busy;
    if (reloader->busy)
        return;
    reloader->busy = true;
    reloader->work.data = reloader;
    uv_queue_work(reloader->loop, &reloader->work, load, on_loaded);
}

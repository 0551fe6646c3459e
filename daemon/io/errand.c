#include "daemon/io/errand.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "daemon/io/failsafe.h"

struct errand {
    const struct errand_kind *kind;
    void *data, *context;
    uv_async_t bell;
    pthread_mutex_t lock; /* keeps the bell from closing while it is rung */
    bool bell_closed;
    atomic_bool abandoned;
    atomic_int holders; /* the bell and the thread */
};

static void let_go(struct errand *errand)
{
    if (atomic_fetch_sub(&errand->holders, 1) > 1)
        return;
    errand->kind->release(errand->data);
    pthread_mutex_destroy(&errand->lock);
    free(errand);
}

static void on_closed(uv_handle_t *bell)
{
    let_go(CONTAINER_OF(bell, struct errand, bell));
}

static void close_bell(struct errand *errand)
{
    pthread_mutex_lock(&errand->lock);
    errand->bell_closed = true;
    pthread_mutex_unlock(&errand->lock);
    uv_close((uv_handle_t *)&errand->bell, on_closed);
}

static void on_bell(uv_async_t *bell)
{
    struct errand *errand = CONTAINER_OF(bell, struct errand, bell);

    close_bell(errand);
    if (!errand_is_abandoned(errand))
        errand->kind->done(errand->context, errand->data);
}

static void *run(void *argument)
{
    struct errand *errand = argument;

    errand->kind->work(errand->data, errand);
    pthread_mutex_lock(&errand->lock);
    if (!errand->bell_closed)
        uv_async_send(&errand->bell);
    pthread_mutex_unlock(&errand->lock);
    let_go(errand);
    return NULL;
}

struct errand *errand_start(uv_loop_t *loop, const struct errand_kind *kind, void *data,
                            void *context)
{
    struct errand *errand = must_alloc(sizeof *errand);
    pthread_t thread;

    *errand = (struct errand){ .kind = kind, .data = data, .context = context, .holders = 2 };
    pthread_mutex_init(&errand->lock, NULL);
    uv_async_init(loop, &errand->bell, on_bell);
    if (failsafe_start_thread(&thread, run, errand) == 0) {
        pthread_detach(thread);
        return errand;
    }
    errand->holders = 1;
    close_bell(errand);
    return NULL;
}

void errand_abandon(struct errand *errand)
{
    errand->abandoned = true;
    if (!errand->kind->awaited)
        close_bell(errand);
}

bool errand_is_abandoned(const struct errand *errand)
{
    return errand->abandoned;
}

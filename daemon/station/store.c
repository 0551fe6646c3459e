#include "daemon/station/store.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/kept_file.h"
#include "daemon/station/stored_dial.h"
#include "protocol/dial.h"

#define WRITE_DELAY (2 * SECONDS)
#define WRITE_INTERVAL (60 * SECONDS)

struct store {
    struct kept_file file;
    const struct radio_config *config;
    struct dial dial;
    bool dirty, saving, hurried;
    nanos next_write;
    struct outcome last_write;
    struct timer timer;
    void (*saved)(void *context);
    void *context;
};

static bool read_file(void *context, const struct text *file, struct outcome *outcome)
{
    struct store *store = context;

    return stored_dial_read(file, store->config, &store->dial, outcome);
}

static void schedule(struct store *store);

static void on_saved(void *context, const struct outcome *outcome)
{
    struct store *store = context;

    if (outcome->reason != REASON_OK && !outcome_equal(outcome, &store->last_write))
        log_warning("radio %s: its state is not stored: %s", store->config->name, outcome->message);
    store->last_write = *outcome;
    store->saving = false;
    if (outcome->reason != REASON_OK && !store->hurried)
        store->dirty = true;
    schedule(store);
    store->saved(store->context);
}

static void save(void *context)
{
    struct store *store = context;
    struct text file = { 0 };

    timer_stop(&store->timer);
    store->dirty = false;
    store->saving = true;
    store->next_write = clock_now(store->timer.clock) + WRITE_INTERVAL;
    stored_dial_write(&store->dial, store->config, &file);
    kept_file_save(&store->file, &file, on_saved, store);
    text_free(&file);
}

static void schedule(struct store *store)
{
    if (!kept_file_is_kept(&store->file) || !store->dirty || store->saving)
        return;
    nanos soonest = clock_now(store->timer.clock) + WRITE_DELAY;

    if (store->hurried)
        save(store);
    else if (!timer_is_running(&store->timer))
        timer_start_at(&store->timer, soonest > store->next_write ? soonest : store->next_write);
}

struct store *store_create(struct clock *clock, struct disk *disk,
                           const struct radio_config *config, void (*saved)(void *context),
                           void *context)
{
    struct store *store = must_alloc(sizeof *store);

    store->config = config;
    store->dial = dial_initial(&config->caps);
    store->saved = saved;
    store->context = context;
    timer_init(&store->timer, clock, save, store);
    kept_file_open(&store->file, disk, config->name, "state", read_file, store);
    return store;
}

void store_destroy(struct store *store)
{
    timer_stop(&store->timer);
    free(store);
}

const struct dial *store_dial(const struct store *store)
{
    return &store->dial;
}

void store_note(struct store *store, const struct dial *dial)
{
    if (dial_equal(dial, &store->dial))
        return;
    store->dial = *dial;
    store->dirty = true;
    schedule(store);
}

void store_hurry(struct store *store)
{
    store->hurried = true;
    schedule(store);
}

bool store_is_saving(const struct store *store)
{
    return store->saving;
}

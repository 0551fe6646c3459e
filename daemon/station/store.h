/* Keeps one radio's dial on disk. It writes seldom, because the disk is an SD card. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/clock.h"
#include "daemon/io/disk.h"
#include "protocol/state.h"

struct store;

/* Reads the file now. With no disk, nothing is kept. `saved` is called after each write. */
struct store *store_create(struct clock *clock, struct disk *disk,
                           const struct radio_config *config, void (*saved)(void *context),
                           void *context);

/* It must not be saving. */
void store_destroy(struct store *store);

/* As read, or the radio's defaults. */
const struct dial *store_dial(const struct store *store);

void store_note(struct store *store, const struct dial *dial);

/* From now on, writes any change without delay. */
void store_hurry(struct store *store);
bool store_is_saving(const struct store *store);

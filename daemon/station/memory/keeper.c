#include "daemon/station/memory/keeper.h"

#include "daemon/io/log.h"
#include "protocol/json/write.h"

static bool read_file(void *bank, const struct text *file, struct outcome *outcome)
{
    return bank_read(bank, file, outcome);
}

static void write_file(void *context, struct text *file)
{
    struct keeper *keeper = context;

    bank_copy(&keeper->being_saved, &keeper->bank);
    bank_write(&keeper->bank, file);
}

static void announce(struct keeper *keeper)
{
    struct text members = { 0 };

    json_int(&members, "total", (int64_t)keeper->on_disk.count);
    radio_announce(keeper->host->radio, "memories", text_string(&members));
    text_free(&members);
}

static void saved(void *context)
{
    struct keeper *keeper = context;

    bank_move(&keeper->on_disk, &keeper->being_saved);
    announce(keeper);
}

static void take_back(void *context, struct outcome *cause)
{
    struct keeper *keeper = context;

    outcome_set(cause, REASON_STORAGE, "the memories of %s are unchanged: %s",
                keeper->host->config->name, cause->message);
    log_warning("%s", cause->message);
    bank_free(&keeper->being_saved);
    bank_copy(&keeper->bank, &keeper->on_disk);
    announce(keeper);
}

void keeper_init(struct keeper *keeper, const struct feature_host *host)
{
    static const struct saver_ops ops = { write_file, saved, take_back };

    *keeper = (struct keeper){ .host = host };
    saver_init(&keeper->saver, host, &ops, keeper);
    kept_file_open(&keeper->saver.file, host->safe_only ? NULL : host->disk, host->config->name,
                   "memories", read_file, &keeper->bank);
    bank_copy(&keeper->on_disk, &keeper->bank);
}

void keeper_release(struct keeper *keeper)
{
    saver_release(&keeper->saver);
    bank_free(&keeper->bank);
    bank_free(&keeper->being_saved);
    bank_free(&keeper->on_disk);
}

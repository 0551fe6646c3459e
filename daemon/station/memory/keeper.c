#include "daemon/station/memory/keeper.h"

#include "daemon/io/log.h"
#include "protocol/json/write.h"

static bool read_file(void *bank, const struct text *file, struct outcome *outcome)
{
    return bank_read(bank, file, outcome);
}

static void announce(struct keeper *keeper)
{
    struct text members = { 0 };

    json_int(&members, "total", (int64_t)keeper->on_disk.count);
    radio_announce(keeper->host->radio, "memories", text_string(&members));
    text_free(&members);
}

/* The changes that came during the save were made on top of it, so they go too. */
static void take_back(struct keeper *keeper, const struct outcome *cause)
{
    struct outcome failure;

    outcome_set(&failure, REASON_STORAGE, "the memories of %s are unchanged: %s",
                keeper->host->config->name, cause->message);
    log_warning("%s", failure.message);
    bank_free(&keeper->being_saved);
    bank_copy(&keeper->bank, &keeper->on_disk);
    keeper->dirty = false;
    timer_stop(&keeper->timer);
    tickets_answer(&keeper->this_save, &failure);
    tickets_answer(&keeper->next_save, &failure);
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct keeper *keeper = context;

    keeper->saving = false;
    if (outcome->reason == REASON_OK) {
        bank_move(&keeper->on_disk, &keeper->being_saved);
        tickets_answer(&keeper->this_save, outcome);
    } else {
        take_back(keeper, outcome);
    }
    if (keeper->dirty)
        timer_start(&keeper->timer, 0);
    announce(keeper);
    radio_touch(keeper->host->radio);
}

static void save(void *context)
{
    struct keeper *keeper = context;
    struct text file = { 0 };

    keeper->dirty = false;
    keeper->saving = true;
    tickets_move(&keeper->this_save, &keeper->next_save);
    bank_copy(&keeper->being_saved, &keeper->bank);
    if (!keeper->file.disk) {
        on_saved(keeper, &outcome_ok);
        return;
    }
    bank_write(&keeper->bank, &file);
    kept_file_save(&keeper->file, &file, on_saved, keeper);
    text_free(&file);
}

void keeper_init(struct keeper *keeper, const struct feature_host *host)
{
    *keeper = (struct keeper){ .host = host };
    timer_init(&keeper->timer, host->clock, save, keeper);
    kept_file_open(&keeper->file, host->safe_only ? NULL : host->disk, host->config->name,
                   "memories", read_file, &keeper->bank);
    bank_copy(&keeper->on_disk, &keeper->bank);
}

void keeper_release(struct keeper *keeper)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "shackd is stopping");
    tickets_answer(&keeper->this_save, &why);
    tickets_answer(&keeper->next_save, &why);
    timer_stop(&keeper->timer);
    bank_free(&keeper->bank);
    bank_free(&keeper->being_saved);
    bank_free(&keeper->on_disk);
}

bool keeper_check_writable(const struct keeper *keeper, struct outcome *outcome)
{
    return kept_file_check_writable(&keeper->file, outcome);
}

struct tickets *keeper_changed(struct keeper *keeper)
{
    keeper->dirty = true;
    if (!keeper->saving && !timer_is_running(&keeper->timer))
        timer_start(&keeper->timer, 0);
    return &keeper->next_save;
}

bool keeper_is_busy(const struct keeper *keeper)
{
    return keeper->dirty || keeper->saving;
}

#include "daemon/station/memory/keeper.h"

#include "daemon/io/log.h"
#include "protocol/json/write.h"

static void set_aside(struct keeper *keeper, const struct outcome *cause)
{
    struct disk *disk = keeper->host->disk;
    struct text path = { 0 };
    struct outcome outcome;

    keeper->barred = !disk->ops->set_aside(disk, keeper->file, &path, &outcome);
    if (keeper->barred)
        outcome_set(&keeper->warning, REASON_STORAGE,
                    "%s cannot be used (%s) or set aside (%s); move it away and restart shackd",
                    keeper->file, cause->message, outcome.message);
    else
        outcome_set(&keeper->warning, REASON_STORAGE, "%s cannot be used (%s); it is kept as %s",
                    keeper->file, cause->message, text_string(&path));
    log_warning("radio %s: %s", keeper->host->config->name, keeper->warning.message);
    text_free(&path);
}

static void load(struct keeper *keeper)
{
    struct disk *disk = keeper->host->disk;
    struct text file = { 0 };
    struct outcome outcome;
    enum disk_result result = disk->ops->load(disk, keeper->file, &file, &outcome);

    if (result == DISK_FAILED ||
        (result == DISK_LOADED && !bank_read(&keeper->bank, &file, &outcome)))
        set_aside(keeper, &outcome);
    bank_copy(&keeper->on_disk, &keeper->bank);
    text_free(&file);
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

static void move_tickets(struct tickets *to, struct tickets *from)
{
    to->newest = from->newest;
    from->newest = NULL;
    if (to->newest)
        to->newest->link = &to->newest;
}

static void save(void *context)
{
    struct keeper *keeper = context;
    struct disk *disk = keeper->host->disk;
    struct text file = { 0 };

    keeper->dirty = false;
    keeper->saving = true;
    move_tickets(&keeper->this_save, &keeper->next_save);
    bank_copy(&keeper->being_saved, &keeper->bank);
    if (!disk) {
        on_saved(keeper, &outcome_ok);
        return;
    }
    bank_write(&keeper->bank, &file);
    disk->ops->save(disk, keeper->file, &file, on_saved, keeper);
    text_free(&file);
}

void keeper_init(struct keeper *keeper, const struct feature_host *host)
{
    *keeper = (struct keeper){ .host = host };
    string_format(keeper->file, sizeof keeper->file, "%s.memories.json", host->config->name);
    timer_init(&keeper->timer, host->clock, save, keeper);
    if (host->disk && !host->safe_only)
        load(keeper);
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
    if (keeper->barred)
        *outcome = keeper->warning;
    return !keeper->barred;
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

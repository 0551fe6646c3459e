#include "daemon/station/scan/kept_lock_outs.h"

#include "protocol/json/read.h"
#include "protocol/json/write.h"

#define FORMAT 1

static bool read_list(const cJSON *list, struct lock_outs *lock_outs, struct outcome *outcome)
{
    if (!cJSON_IsArray(list))
        return outcome_fail(outcome, REASON_STORAGE, "it lacks the array \"lock_outs\"");
    for (const cJSON *item = list->child; item; item = item->next) {
        freq_t freq = 0;

        if (!cJSON_IsNumber(item) || !freq_from_hz(item->valuedouble, &freq) || freq <= 0)
            return outcome_fail(outcome, REASON_STORAGE, "a lock-out is no frequency in Hz");
        if (!lock_outs_add(lock_outs, freq, outcome))
            return false;
    }
    return true;
}

static bool read_file(void *context, const struct text *file, struct outcome *outcome)
{
    struct kept_lock_outs *kept = context;
    cJSON *root = json_parse_stored(file, FORMAT, outcome);
    bool whole = root && read_list(json_member(root, "lock_outs"), &kept->now, outcome);

    cJSON_Delete(root);
    if (!whole)
        kept->now.count = 0;
    return whole;
}

static void write_file(void *context, struct text *file)
{
    struct kept_lock_outs *kept = context;

    kept->being_saved = kept->now;
    json_open(file, NULL, '{');
    json_int(file, "format", FORMAT);
    lock_outs_json(&kept->now, file, "lock_outs");
    json_close(file, '}');
    text_add_char(file, '\n');
}

static void saved(void *context)
{
    struct kept_lock_outs *kept = context;

    kept->on_disk = kept->being_saved;
}

static void take_back(void *context, struct outcome *cause)
{
    struct kept_lock_outs *kept = context;

    kept->now = kept->on_disk;
    outcome_set(cause, REASON_STORAGE, "the lock-outs are unchanged: %s", cause->message);
}

void kept_lock_outs_init(struct kept_lock_outs *kept, const struct feature_host *host)
{
    static const struct saver_ops ops = { write_file, saved, take_back };

    kept->now.count = 0;
    saver_init(&kept->saver, host, &ops, kept);
    kept_file_open(&kept->saver.file, host->safe_only ? NULL : host->disk, host->config->name,
                   "lock-outs", read_file, kept);
    kept->on_disk = kept->now;
}

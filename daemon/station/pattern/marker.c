#include "daemon/station/pattern/marker.h"

#include "daemon/io/log.h"
#include "protocol/json/read.h"

#define FORMAT 1

static bool read_file(void *context, const struct text *file, struct outcome *outcome)
{
    struct marker *marker = context;
    cJSON *root = json_parse_stored(file, FORMAT, outcome);
    const cJSON *running = json_member(root, "running");

    if (cJSON_IsBool(running))
        marker->wanted = marker->written = cJSON_IsTrue(running) ? MARK_RUNNING : MARK_CLEAR;
    else if (root)
        outcome_set(outcome, REASON_INVALID, "it lacks \"running\"");
    cJSON_Delete(root);
    return marker->written != MARK_UNKNOWN;
}

enum mark marker_load(struct marker *marker, const struct feature_host *host)
{
    *marker = (struct marker){ .host = host };
    kept_file_open(&marker->file, host->disk, host->config->name, "pattern", read_file, marker);
    return marker->written;
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct marker *marker = context;

    if (outcome->reason != REASON_OK)
        log_warning("radio %s: after a crash, --safe may not know whether to silence it: %s",
                    marker->host->config->name, outcome->message);
    marker->saving = false;
    marker_set(marker, marker->wanted);
    radio_touch(marker->host->radio);
}

void marker_set(struct marker *marker, enum mark mark)
{
    struct text file = { 0 };

    marker->wanted = mark;
    if (!kept_file_is_kept(&marker->file) || marker->saving || marker->written == mark)
        return;
    marker->written = mark;
    marker->saving = true;
    text_printf(&file, "{\"format\":%d,\"running\":%s}\n", FORMAT,
                mark == MARK_RUNNING ? "true" : "false");
    kept_file_save(&marker->file, &file, on_saved, marker);
    text_free(&file);
}

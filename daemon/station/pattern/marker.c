#include "daemon/station/pattern/marker.h"

#include "daemon/io/log.h"
#include "protocol/json/read.h"

#define FORMAT 1

static enum mark read_mark(const struct text *file, struct outcome *outcome)
{
    cJSON *root = json_parse_stored(file, FORMAT, outcome);
    const cJSON *running = json_member(root, "running");
    enum mark mark = cJSON_IsTrue(running)    ? MARK_RUNNING
                     : cJSON_IsFalse(running) ? MARK_CLEAR
                                              : MARK_UNKNOWN;

    if (root && mark == MARK_UNKNOWN)
        outcome_set(outcome, REASON_INVALID, "it lacks \"running\"");
    cJSON_Delete(root);
    return mark;
}

static void set_aside(struct marker *marker, const struct outcome *cause)
{
    struct text path = { 0 };
    struct outcome outcome;
    bool moved = marker->disk->ops->set_aside(marker->disk, marker->file, &path, &outcome);

    log_warning("radio %s: %s cannot be used (%s); %s %s", marker->host->config->name, marker->file,
                cause->message, moved ? "it is kept as" : "nothing is stored in its place:",
                moved ? text_string(&path) : outcome.message);
    if (!moved)
        marker->disk = NULL;
    text_free(&path);
}

enum mark marker_load(struct marker *marker, const struct feature_host *host)
{
    struct text file = { 0 };
    struct outcome outcome;

    *marker = (struct marker){ .host = host, .disk = host->disk };
    string_format(marker->file, sizeof marker->file, "%s.pattern.json", host->config->name);
    enum disk_result result =
        host->disk ? host->disk->ops->load(host->disk, marker->file, &file, &outcome) : DISK_ABSENT;

    if (result == DISK_LOADED)
        marker->wanted = marker->written = read_mark(&file, &outcome);
    if (result != DISK_ABSENT && marker->written == MARK_UNKNOWN)
        set_aside(marker, &outcome);
    text_free(&file);
    return marker->written;
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct marker *marker = context;

    if (outcome->reason != REASON_OK)
        log_warning("radio %s: after a crash, --safe may not know whether a pattern ran: %s",
                    marker->host->config->name, outcome->message);
    marker->saving = false;
    marker_set(marker, marker->wanted);
    radio_touch(marker->host->radio);
}

void marker_set(struct marker *marker, enum mark mark)
{
    struct text file = { 0 };

    marker->wanted = mark;
    if (!marker->disk || marker->saving || marker->written == mark)
        return;
    marker->written = mark;
    marker->saving = true;
    text_printf(&file, "{\"format\":%d,\"running\":%s}\n", FORMAT,
                mark == MARK_RUNNING ? "true" : "false");
    marker->disk->ops->save(marker->disk, marker->file, &file, on_saved, marker);
    text_free(&file);
}

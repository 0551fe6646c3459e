#include "daemon/station/kept_file.h"

#include "daemon/io/log.h"

static void set_aside(struct kept_file *file, const struct outcome *cause)
{
    struct text path = { 0 };
    struct outcome outcome;

    file->in_the_way = !file->disk->ops->set_aside(file->disk, file->name, &path, &outcome);
    if (file->in_the_way)
        outcome_set(&file->damage, REASON_STORAGE,
                    "%s cannot be used (%s) or set aside (%s); move it away and restart shackd",
                    file->name, cause->message, outcome.message);
    else
        outcome_set(&file->damage, REASON_STORAGE, "%s cannot be used (%s); it is kept as %s",
                    file->name, cause->message, text_string(&path));
    text_free(&path);
}

void kept_file_open(struct kept_file *file, struct disk *disk, const char *radio,
                    const char *subject, file_reader *read, void *context)
{
    struct text contents = { 0 };
    struct outcome outcome;

    *file = (struct kept_file){ .disk = disk };
    string_format(file->name, sizeof file->name, "%s.%s.json", radio, subject);
    if (!disk)
        return;
    enum disk_result result = disk->ops->load(disk, file->name, &contents, &outcome);

    if (result == DISK_FAILED || (result == DISK_LOADED && !read(context, &contents, &outcome))) {
        set_aside(file, &outcome);
        log_warning("%s", file->damage.message);
    }
    text_free(&contents);
}

bool kept_file_is_kept(const struct kept_file *file)
{
    return file->disk && !file->in_the_way;
}

bool kept_file_check_writable(const struct kept_file *file, struct outcome *outcome)
{
    if (file->in_the_way)
        *outcome = file->damage;
    return !file->in_the_way;
}

void kept_file_save(struct kept_file *file, const struct text *contents, disk_saved *done,
                    void *context)
{
    file->disk->ops->save(file->disk, file->name, contents, done, context);
}

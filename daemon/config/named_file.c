#include "daemon/config/named_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/saved_text.h"

struct named_file {
    struct named_file *next;
    struct text text;
};

int file_read_bounded(const char *path, struct text *contents)
{
    FILE *stream = fopen(path, "rbe");
    char block[4096];
    size_t count = 0;

    if (!stream)
        return errno;
    while (contents->length <= CONFIG_FILE_SIZE_MAX &&
           (count = fread(block, 1, sizeof block, stream)) > 0)
        text_add_bytes(contents, block, count);

    int error = ferror(stream) ? errno : 0;
    fclose(stream);
    return error;
}

bool named_file_load(struct named_file **list, struct setting_file *file, struct outcome *outcome)
{
    struct named_file *named = must_alloc(sizeof *named);
    struct text bytes = { 0 };
    int error = file_read_bounded(file->path, &bytes);
    bool fits = bytes.length <= CONFIG_FILE_SIZE_MAX;

    saved_text_decode(text_string(&bytes), bytes.length, &named->text);
    text_free(&bytes);
    named->next = *list;
    *list = named;
    file->text = text_string(&named->text);
    if (error)
        return outcome_fail(outcome, REASON_INVALID, "cannot read %s: %s", file->path,
                            strerror(error));
    if (!fits)
        return outcome_fail(outcome, REASON_LIMIT, "%s is larger than %d KiB", file->path,
                            CONFIG_FILE_KIB_MAX);
    return strlen(file->text) == named->text.length ||
           outcome_fail(outcome, REASON_INVALID, "%s is not a text file", file->path);
}

void named_files_print(const struct named_file *first, const struct named_file *end,
                       struct text *out)
{
    for (const struct named_file *file = first; file != end; file = file->next)
        text_add(out, text_string(&file->text));
}

void named_files_free(struct named_file *list)
{
    while (list) {
        struct named_file *next = list->next;

        text_free(&list->text);
        free(list);
        list = next;
    }
}

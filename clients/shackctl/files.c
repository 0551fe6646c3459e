#include "clients/shackctl/files.h"

#include <errno.h>
#include <string.h>

#include "protocol/saved_text.h"

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool file_read(struct session *session, const char *path, size_t limit, struct text *contents)
{
    FILE *stream = is_standard(path) ? stdin : fopen(path, "rbe");
    char block[4096];
    size_t count = 0;

    if (!stream)
        return usage_fail(session, "cannot read %s: %s", path, strerror(errno));
    while (contents->length <= limit && (count = fread(block, 1, sizeof block, stream)) > 0)
        text_add_bytes(contents, block, count);

    int error = ferror(stream) ? errno : 0;
    if (stream != stdin)
        fclose(stream);
    if (error)
        return usage_fail(session, "cannot read %s: %s", path, strerror(error));
    return contents->length <= limit ||
           usage_fail(session, "%s is larger than %zu KiB; is it the right file?", path,
                      limit / 1024);
}

bool file_read_text(struct session *session, const char *path, size_t limit, struct text *contents)
{
    struct text bytes = { 0 };
    bool read = file_read(session, path, limit, &bytes);

    if (read)
        saved_text_decode(text_string(&bytes), bytes.length, contents);
    text_free(&bytes);
    return read && (strlen(text_string(contents)) == contents->length ||
                    usage_fail(session, "%s is not a text file", path));
}

bool file_write(struct session *session, const char *path, const struct text *contents)
{
    FILE *stream = is_standard(path) ? session->out : fopen(path, "wbe");
    bool written =
        stream && fwrite(text_string(contents), 1, contents->length, stream) == contents->length;

    if (stream && (is_standard(path) ? fflush(stream) : fclose(stream)) != 0)
        written = false;
    return written || session_fail(session, STATUS_REFUSED, REASON_STORAGE, "cannot write %s: %s",
                                   path, strerror(errno));
}

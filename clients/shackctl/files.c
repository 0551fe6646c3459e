#include "clients/shackctl/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
    return read &&
           (strlen(text_string(contents)) == contents->length ||
            usage_fail(session, "%s is not a text file; save or export it as text or CSV", path));
}

static bool write_stream(FILE *stream, const struct text *contents)
{
    return fwrite(text_string(contents), 1, contents->length, stream) == contents->length &&
           fflush(stream) == 0;
}

/* Returns 0 or an errno value, as does the next. */
static int write_in_place(const char *path, const struct text *contents)
{
    FILE *stream = fopen(path, "wbe");
    int error = stream && write_stream(stream, contents) ? 0 : errno;

    return stream && fclose(stream) != 0 && !error ? errno : error;
}

/* A full disk must not cost the old file, which may be the only copy of the memories. */
static int replace(const char *path, const struct stat *old, const struct text *contents)
{
    char draft[PATH_MAX + 8];

    string_format(draft, sizeof draft, "%s.XXXXXX", path);
    int fd = mkostemp(draft, O_CLOEXEC);

    if (fd < 0)
        return errno == EACCES ? write_in_place(path, contents) : errno;
    int error = write_in_place(draft, contents);

    if (!error && fchown(fd, old->st_uid, old->st_gid) < 0 && errno != EPERM)
        error = errno;
    /* A memory stick's file system has no modes. */
    fchmod(fd, old->st_mode & 0777);
    if (!error && (fsync(fd) < 0 || rename(draft, path) < 0))
        error = errno;
    close(fd);
    if (error)
        unlink(draft);
    return error;
}

bool file_has_contents(const char *path)
{
    struct stat status;

    return !is_standard(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size > 0;
}

bool file_write(struct session *session, const char *path, const struct text *contents)
{
    char real[PATH_MAX];
    struct stat old;
    int error;

    if (is_standard(path))
        error = write_stream(session->out, contents) ? 0 : errno;
    else if (file_has_contents(path) && realpath(path, real) && stat(real, &old) == 0 &&
             access(real, W_OK) == 0)
        error = replace(real, &old, contents);
    else
        error = write_in_place(path, contents);
    return !error || session_fail(session, STATUS_REFUSED, REASON_STORAGE, "cannot write %s: %s",
                                  path, strerror(error));
}

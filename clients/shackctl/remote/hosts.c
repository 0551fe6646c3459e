#include "clients/shackctl/remote/hosts.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/saved_text.h"

#define HEADING "shackctl-hosts"
#define FORMAT "1"
#define FILE_SIZE_MAX ((size_t)1024 * 1024)
#define PATH_SIZE 4096
#define SPACES " \t"

static struct target *find(const struct hosts *hosts, const struct target *target)
{
    for (size_t i = 0; i < hosts->count; i++) {
        if (strcasecmp(hosts->entries[i].name, target->name) == 0)
            return &hosts->entries[i];
    }
    return NULL;
}

static struct target *add(struct hosts *hosts, const struct target *target)
{
    hosts->entries = must_realloc(hosts->entries, (hosts->count + 1) * sizeof *target);
    hosts->entries[hosts->count] = *target;
    return &hosts->entries[hosts->count++];
}

/* No message quotes the line, which may hold a token. */
static bool parse_entry(const char *address, char **rest, struct hosts *hosts,
                        struct outcome *outcome)
{
    struct target entry;
    bool good = true;

    if (!target_parse(address, &entry, outcome) || entry.scheme != SCHEME_WSS)
        return outcome_fail(outcome, REASON_INVALID, "a line starts with wss://HOST:PORT");
    if (find(hosts, &entry))
        return outcome_fail(outcome, REASON_INVALID, "%s is there twice", entry.name);
    for (const char *word; good && (word = strtok_r(NULL, SPACES, rest));) {
        if (strncmp(word, "fingerprint=", 12) == 0)
            good = target_set_fingerprint(&entry, word + 12, outcome);
        else if (strncmp(word, "token=", 6) == 0)
            good = target_set_token(&entry, word + 6, "token=", outcome);
        else
            good = outcome_fail(outcome, REASON_INVALID,
                                "only fingerprint= and token= may follow the address");
    }
    if (good)
        add(hosts, &entry);
    return good;
}

static bool parse_heading(const char *word, char **rest, struct outcome *outcome)
{
    const char *format = strtok_r(NULL, SPACES, rest);

    if (strcmp(word, HEADING) != 0 || !format)
        return outcome_fail(outcome, REASON_INVALID, "the file starts with " HEADING " " FORMAT);
    return strcmp(format, FORMAT) == 0 ||
           outcome_fail(outcome, REASON_INVALID, "format %.10s needs a newer shackctl", format);
}

bool hosts_parse(const char *text, struct hosts *hosts, struct outcome *outcome)
{
    char *copy = must_strdup(text);
    bool good = true, headed = false;
    int number = 0;

    for (char *lines = copy, *line, *rest; good && (line = strsep(&lines, "\n"));) {
        const char *word = strtok_r(line, SPACES, &rest);

        number++;
        if (!word || word[0] == '#')
            continue;
        good =
            headed ? parse_entry(word, &rest, hosts, outcome) : parse_heading(word, &rest, outcome);
        headed = true;
    }
    free(copy);
    return good || outcome_fail(outcome, REASON_INVALID, "%d: %s", number, outcome->message);
}

void hosts_print(const struct hosts *hosts, struct text *out)
{
    text_add(out, HEADING " " FORMAT "\n");
    for (size_t i = 0; i < hosts->count; i++) {
        const struct target *entry = &hosts->entries[i];

        text_printf(out, "%s%s%s%s%s\n", entry->name, entry->fingerprint[0] ? " fingerprint=" : "",
                    entry->fingerprint, entry->token[0] ? " token=" : "", entry->token);
    }
}

int secret_file_read(const char *path, struct text *text)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    struct text bytes = { 0 };
    char block[4096];
    ssize_t count = 0;

    if (fd < 0)
        return errno;
    while (bytes.length <= FILE_SIZE_MAX && (count = read(fd, block, sizeof block)) > 0)
        text_add_bytes(&bytes, block, (size_t)count);
    int error = count < 0 ? errno : count > 0 ? EFBIG : 0;

    close(fd);
    saved_text_decode(text_string(&bytes), bytes.length, text);
    text_free(&bytes);
    return error == 0 && strlen(text_string(text)) < text->length ? EILSEQ : error;
}

/* False for a user who has no home. */
static bool find_path(char path[PATH_SIZE])
{
    const char *folder = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");

    path[0] = '\0';
    if (folder && folder[0] == '/')
        string_format(path, PATH_SIZE, "%s/shackd/hosts", folder);
    else if (home && home[0] == '/')
        string_format(path, PATH_SIZE, "%s/.config/shackd/hosts", home);
    return path[0] != '\0';
}

bool hosts_load(struct hosts *hosts, struct outcome *outcome)
{
    struct text text = { 0 };
    char path[PATH_SIZE];
    int error = find_path(path) ? secret_file_read(path, &text) : ENOENT;
    bool parsed = error != 0 || hosts_parse(text_string(&text), hosts, outcome);

    text_free(&text);
    if (error != 0 && error != ENOENT)
        return outcome_fail(outcome, REASON_STORAGE, "cannot read %s: %s", path, strerror(error));
    return parsed || outcome_fail(outcome, REASON_STORAGE, "%s:%s", path, outcome->message);
}

/* Leaves errno set on failure. */
static bool replace_file(char *path, const struct text *contents)
{
    char draft[PATH_SIZE + 8];

    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    string_format(draft, sizeof draft, "%s.XXXXXX", path);
    int fd = mkostemp(draft, O_CLOEXEC); /* mode 0600 */

    if (fd < 0)
        return false;
    errno = ENOSPC; /* a short write sets none */
    bool saved = write(fd, contents->data, contents->length) == (ssize_t)contents->length &&
                 fsync(fd) == 0 && rename(draft, path) == 0;
    int error = errno;

    close(fd);
    if (!saved)
        unlink(draft);
    errno = error;
    return saved;
}

static bool save(const struct hosts *hosts, struct outcome *outcome)
{
    struct text contents = { 0 };
    char path[PATH_SIZE];

    if (!find_path(path))
        return outcome_fail(outcome, REASON_STORAGE,
                            "there is nowhere to remember a station: set HOME or XDG_CONFIG_HOME");
    hosts_print(hosts, &contents);
    bool saved =
        replace_file(path, &contents) ||
        outcome_fail(outcome, REASON_STORAGE, "cannot write %s: %s", path, strerror(errno));

    text_free(&contents);
    return saved;
}

bool hosts_recall(struct target *target, struct outcome *outcome)
{
    struct hosts hosts = { 0 };
    bool loaded = target->scheme != SCHEME_WSS || hosts_load(&hosts, outcome);
    const struct target *known = loaded ? find(&hosts, target) : NULL;

    if (known && target->fingerprint[0] == '\0')
        string_copy(target->fingerprint, sizeof target->fingerprint, known->fingerprint);
    if (known && target->token[0] == '\0')
        string_copy(target->token, sizeof target->token, known->token);
    free(hosts.entries);
    return loaded;
}

static bool remember(const struct target *target, bool with_token, struct outcome *outcome)
{
    struct hosts hosts = { 0 };
    bool good = hosts_load(&hosts, outcome);
    struct target *known = find(&hosts, target);
    struct target entry = *target;

    if (!with_token)
        string_copy(entry.token, sizeof entry.token, known ? known->token : "");
    if (known)
        *known = entry;
    else
        add(&hosts, &entry);
    good = good && save(&hosts, outcome);
    free(hosts.entries);
    return good;
}

bool hosts_remember(const struct target *target, struct outcome *outcome)
{
    return remember(target, true, outcome);
}

bool hosts_remember_fingerprint(const struct target *target, struct outcome *outcome)
{
    return remember(target, false, outcome);
}

bool hosts_forget(const struct target *target, struct outcome *outcome)
{
    struct hosts hosts = { 0 };
    bool good = hosts_load(&hosts, outcome);
    struct target *known = good ? find(&hosts, target) : NULL;

    if (known) {
        hosts.count--;
        memmove(known, known + 1, (size_t)(hosts.entries + hosts.count - known) * sizeof *known);
        good = save(&hosts, outcome);
    } else if (good) {
        good =
            outcome_fail(outcome, REASON_INVALID,
                         "%s is not remembered; shackctl hosts lists those that are", target->name);
    }
    free(hosts.entries);
    return good;
}

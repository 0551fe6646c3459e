#include "daemon/config/reading.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "protocol/utf8.h"

struct claim {
    struct claim *next;
    char *identity;
    char *user;
    int line;
};

void reading_report(struct reading *reading, int line, const char *format, ...)
{
    char cause[1024];
    va_list args;

    va_start(args, format);
    vsnprintf(cause, sizeof cause, format, args);
    va_end(args);
    utf8_make_printable(cause);
    text_printf(reading->error, "%s:%d: %s", reading->path, line, cause);
}

bool reading_claim(struct reading *reading, struct resource resource)
{
    for (const struct claim *old = reading->claims; old; old = old->next) {
        if (strcmp(old->identity, resource.identity) == 0)
            return mistake(reading, resource.line > old->line ? resource.line : old->line,
                           "%s is used twice, by %s and by %s: change one of them", resource.name,
                           old->user, resource.user);
    }
    struct claim *claim = must_alloc(sizeof *claim);

    *claim = (struct claim){ reading->claims, must_strdup(resource.identity),
                             must_strdup(resource.user), resource.line };
    reading->claims = claim;
    return true;
}

bool reading_claim_port(struct reading *reading, int port, const char *user, int line)
{
    char name[32];

    string_format(name, sizeof name, "TCP port %d", port);
    return port == 0 || reading_claim(reading, (struct resource){ name, name, user, line });
}

/* Ends with a slash. */
static void add_folder_of(const char *file, struct text *out)
{
    const char *slash = strrchr(file, '/');
    char here[PATH_MAX];

    if (file[0] != '/' && getcwd(here, sizeof here))
        text_printf(out, "%s/", strcmp(here, "/") == 0 ? "" : here);
    if (slash)
        text_add_bytes(out, file, (size_t)(slash + 1 - file));
}

bool reading_resolve_path(struct reading *reading, int line, char *path, size_t size)
{
    const char *home = getenv("HOME");
    struct text whole = { 0 };

    if (path[0] == '/')
        return true;
    if (path[0] == '$' || (path[0] == '~' && (path[1] != '/' || !home)))
        return mistake(reading, line, "cannot tell where %s is: write the whole path", path);
    if (path[0] == '~') {
        text_printf(&whole, "%s%s", home, path + 1);
    } else {
        add_folder_of(reading->path, &whole);
        text_add(&whole, strncmp(path, "./", 2) == 0 ? path + 2 : path);
    }
    bool fits = whole.length < size;

    string_copy(path, size, text_string(&whole));
    text_free(&whole);
    return fits || mistake(reading, line, "the whole path is longer than %zu bytes", size - 1);
}

void reading_finish(struct reading *reading)
{
    while (reading->claims) {
        struct claim *claim = reading->claims;

        reading->claims = claim->next;
        free(claim->identity);
        free(claim->user);
        free(claim);
    }
}

#include "clients/shackctl/doctor/local.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define ARGUMENTS_MAX 12

/* Beside this program, or where a build folder has it. Failing those, PATH is searched. */
static void find_shackd(char path[PATH_MAX])
{
    static const char *const places[] = { "shackd", "../sbin/shackd", "../../daemon/shackd" };
    char self[PATH_MAX] = "";
    char *slash = readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? strrchr(self, '/') : NULL;

    for (size_t i = 0; slash && i < COUNT_OF(places); i++) {
        string_format(path, PATH_MAX, "%.*s/%s", (int)(slash - self), self, places[i]);
        if (access(path, X_OK) == 0)
            return;
    }
    string_copy(path, PATH_MAX, "shackd");
}

/* Returns 0 or an errno value. */
static int start(const char *const *arguments, int output, pid_t *child)
{
    char path[PATH_MAX];
    const char *words[ARGUMENTS_MAX + 1] = { "shackd", "--doctor", "--json" };
    posix_spawn_file_actions_t actions;

    for (size_t i = 3; *arguments && i < ARGUMENTS_MAX; i++)
        words[i] = *arguments++;
    find_shackd(path);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    int error = posix_spawnp(child, path, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static cJSON *read_report(int input)
{
    struct text report = { 0 };
    char bytes[1024];

    for (ssize_t count; (count = read(input, bytes, sizeof bytes)) > 0;)
        text_add_bytes(&report, bytes, (size_t)count);
    cJSON *parsed = cJSON_Parse(text_string(&report));
    text_free(&report);
    return parsed;
}

cJSON *local_doctor_run(const char *const *arguments, struct outcome *why)
{
    int ends[2];
    int status = 0;
    pid_t child = 0;

    if (pipe2(ends, O_CLOEXEC) < 0) {
        outcome_set(why, REASON_UNSUPPORTED, "cannot run shackd: %s", strerror(errno));
        return NULL;
    }
    int error = start(arguments, ends[1], &child);
    close(ends[1]);
    cJSON *report = error ? NULL : read_report(ends[0]);
    close(ends[0]);
    if (error) {
        outcome_set(why, REASON_UNSUPPORTED,
                    "cannot run shackd (%s), so no device was checked; run the doctor on the "
                    "computer that has the radios",
                    strerror(error));
        return NULL;
    }
    waitpid(child, &status, 0);
    /* Of wrong usage it has told the user itself. */
    if (!report && WIFEXITED(status) && WEXITSTATUS(status) == STATUS_USAGE)
        *why = (struct outcome){ .reason = REASON_INVALID };
    else if (!report)
        outcome_set(why, REASON_CANCELLED, "shackd --doctor made no report");
    return report;
}

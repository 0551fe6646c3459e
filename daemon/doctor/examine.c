#include "daemon/doctor/examine.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/io/open_error.h"

/* The device's group, if the user has joined it since logging in. */
static const char *newly_joined_group(const char *path)
{
    const struct passwd *user = getpwuid(geteuid());
    struct stat status;

    if (!user || stat(path, &status) < 0 || group_member(status.st_gid))
        return NULL;
    const struct group *group = getgrgid(status.st_gid);

    for (char *const *member = group ? group->gr_mem : NULL; member && *member; member++) {
        if (strcmp(*member, user->pw_name) == 0)
            return group->gr_name;
    }
    return NULL;
}

void examine_open_error(struct examination *exam, const char *path, const char *kind, int error)
{
    const char *joined = error == EACCES ? newly_joined_group(path) : NULL;
    const char *ending = strrchr(path, '.');
    struct outcome why;

    explain_open_error(&why, path, kind, error);
    struct finding *finding =
        findings_add_explained(exam->findings, VERDICT_TROUBLE, exam->name,
                               error == EACCES ? "permission" : "device", why.message);

    if (joined)
        finding_advise(finding, "log out and in again: you joined %s after this login", joined);
    if (error == ENOENT && ending && strcmp(ending, SHACKSIM_LINK_ENDING) == 0)
        finding_advise(finding, "start its simulator: shacksim -c FILE --radio %s", exam->name);
    exam->unreachable = true;
}

void examine_radio(struct examination *exam)
{
    if (exam->radio->sim_settings) {
        findings_add(exam->findings, VERDICT_OK, exam->name, "simulated",
                     "it is simulated, and needs no device");
        return;
    }
    examine_port(exam);
    examine_pins(exam);
    if (!exam->unreachable && !exam->served)
        examine_by_probing(exam);
}

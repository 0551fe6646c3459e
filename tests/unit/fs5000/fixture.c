#include "tests/unit/fs5000/fixture.h"

#include <stdio.h>
#include <unistd.h>

#include "backends/fs5000/profile.h"
#include "tests/unit/support/check.h"

static char path[] = P_tmpdir "/fs5000-profile-XXXXXX";

const char *profile_with(const char *old, const char *replacement)
{
    static char text[8192];
    const char *place = strstr(fs5000_default_profile, old);

    if (!place)
        fail_msg("the default profile has no \"%s\"", old);
    string_format(text, sizeof text, "%.*s%s%s", (int)(place - fs5000_default_profile),
                  fs5000_default_profile, replacement, place + strlen(old));
    return text;
}

static void remove_file(void)
{
    unlink(path);
}

const char *keys_with_profile(const char *old, const char *replacement)
{
    static char keys[128];

    if (keys[0] == '\0') {
        assert_int_equal(close(mkstemp(path)), 0);
        assert_int_equal(atexit(remove_file), 0);
        string_format(keys, sizeof keys, "model = fs5000\nprofile = %s", path);
    }
    FILE *file = fopen(path, "we");
    if (!file)
        fail_msg("cannot write %s", path);
    fputs(profile_with(old, replacement), file);
    assert_int_equal(fclose(file), 0);
    return keys;
}

/* libFuzzer's way in. $FUZZ names the target; without it, they are listed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/target.h"

static const struct fuzz_target *chosen;

int LLVMFuzzerInitialize(int *argc UNUSED, char ***argv UNUSED)
{
    const char *name = getenv("FUZZ");

    for (size_t i = 0; (chosen = target_at(i)); i++) {
        if (!name)
            puts(chosen->name);
        else if (strcmp(chosen->name, name) == 0)
            return 0;
    }
    if (name)
        fprintf(stderr, "there is no target \"%s\"\n", name);
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    target_run(chosen, bytes, count);
    return 0;
}

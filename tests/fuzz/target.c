#include "tests/fuzz/target.h"

#include "daemon/io/log.h"

const struct fuzz_target *target_at(size_t index)
{
    static const struct fuzz_target *const tables[] = { file_targets, client_targets, radio_targets,
                                                        remote_targets, report_targets };

    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (const struct fuzz_target *target = tables[table]; target->name; target++) {
            if (index-- == 0)
                return target;
        }
    }
    return NULL;
}

static void discard(enum log_level level UNUSED, const char *message UNUSED)
{
}

void target_run(const struct fuzz_target *target, const void *bytes, size_t count)
{
    struct text input = { 0 };

    log_set_sink(discard);
    text_add_bytes(&input, bytes, count);
    target->run(&input, target->detail);
    text_free(&input);
}

/* Something that takes bytes from outside. A target aborts if it finds a fault. */
#pragma once

#include "protocol/text.h"

struct fuzz_target {
    const char *name; /* and its folder in seeds/; NULL ends a table */
    /* `input` is terminated, and may hold NULs. */
    void (*run)(const struct text *input, const void *detail);
    const void *detail;
};

extern const struct fuzz_target file_targets[], client_targets[], radio_targets[], remote_targets[],
    report_targets[];

/* Counting through all the tables. NULL past the last. */
const struct fuzz_target *target_at(size_t index);

void target_run(const struct fuzz_target *target, const void *bytes, size_t count);

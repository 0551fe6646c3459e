#include "daemon/config/lines_keys.h"

static const struct setting rows[] = {
    { .key = "allow_set_lines",
      .kind = SETTING_BOOL,
      .offset = offsetof(struct lines_config, allow_set),
      .fallback = "no",
      .help = "Whether clients may set single output lines, other than those that key." },
    { 0 },
};

const struct key_group lines_keys = { .settings = { rows, sizeof(struct lines_config) } };

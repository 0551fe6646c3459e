#include "daemon/config/logger_keys.h"

#define FIELD(name) .key = #name, .offset = offsetof(struct logger_config, name)
#define LEASE_TIME \
    .kind = SETTING_DURATION, .unit = SECONDS, .min = 100 * MILLISECONDS, .max = SECONDS * 3600 * 24

static const struct setting rows[] = {
    { FIELD(flrig_lease), LEASE_TIME, .fallback = "3",
      .help = "How long an flrig client keeps the transmitter with no connection open." },
    { FIELD(flrig_silence), LEASE_TIME, .fallback = "15",
      .help = "How long it keeps the transmitter while it is connected but makes no call." },
    { FIELD(flrig_hosts), .kind = SETTING_TEXT,
      .help = "The public DNS names by which flrig clients may call this computer." },
    { FIELD(kenwood_link), .kind = SETTING_TEXT,
      .help = "Where to make a virtual serial port that poses as a TS-2000." },
    { FIELD(kenwood_group), .kind = SETTING_TEXT, .fallback = "dialout",
      .help = "The group that may open that port." },
    { 0 },
};

static bool check(const void *values, const struct caps *caps UNUSED, const char **key,
                  struct outcome *outcome)
{
    const char *link = ((const struct logger_config *)values)->kenwood_link;

    *key = "kenwood_link";
    return link[0] == '\0' || link[0] == '/' ||
           outcome_fail(outcome, REASON_INVALID,
                        "kenwood_link needs a full path, such as /run/shackd/hf; leave the key out "
                        "for no port");
}

const struct key_group logger_keys = {
    .settings = { rows, sizeof(struct logger_config) },
    .check = check,
};

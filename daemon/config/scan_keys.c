#include "daemon/config/scan_keys.h"

#include "protocol/scan/order.h"

#define AT(member) offsetof(struct scan_config, member)

static const struct setting rows[] = {
    { "scan_settle_ms", SETTING_DURATION, AT(settle), "250", 0, SCAN_TIME_MAX, MILLISECONDS,
      .help = "how long the squelch is ignored after each tuning" },
    { "scan_dwell", SETTING_DURATION, AT(dwell), "0", 0, SCAN_TIME_MAX, SECONDS,
      .help = "how long a scan then listens on a quiet channel" },
    { "scan_timed_dwell", SETTING_DURATION, AT(timed_dwell), "2", 0, SCAN_TIME_MAX, SECONDS,
      .help = "the same where the squelch is not wired" },
    { "scan_resume", SETTING_DURATION, AT(resume), "3", 0, SCAN_TIME_MAX, SECONDS,
      .help = "how long after the end of a signal a scan goes on" },
    { "scan_max_stay", SETTING_DURATION, AT(max_stay), "0", 0, SCAN_TIME_MAX, SECONDS,
      .help = "when a scan leaves a channel that is still busy; 0 is never" },
    { "scan_step", SETTING_FREQ, AT(step), "1000", HZ, 10 * MHZ,
      .help = "the step of a range or band, unless the dial's step is larger" },
    { "scan_eeprom_writes", SETTING_INT, AT(eeprom_writes), "100000", 1000, 1000000000,
      .help = "how many tunings an EEPROM that each of them writes is assumed to bear" },
    { "scan_eeprom_hours", SETTING_INT, AT(eeprom_hours), "500", 0, 100000,
      .help = "scans are slowed so that such an EEPROM lasts this many hours of them; 0 is off" },
    { 0 },
};

static bool applies(const struct caps *caps)
{
    return !caps->is_generator;
}

const struct key_group scan_keys = {
    .settings = { rows, sizeof(struct scan_config) },
    .applies = applies,
};

/* A driver on its wire: runs one job at a time, serves the lines that all radios share, and keeps
 * what the radio has said. It knows nothing of clients, VFOs or bands. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/clock.h"
#include "daemon/station/correction/correction.h"
#include "protocol/details.h"

enum presence { RIG_UNKNOWN, RIG_ONLINE, RIG_OFFLINE };

struct rig_facts {
    enum presence presence; /* unknown only until the first look has ended */
    struct outcome absence; /* why it is offline */
    bool freq_known;        /* read from the radio, or sent to it since it came online */
    freq_t freq;            /* corrected, as are the frequencies of jobs */
    bool transmitting;      /* by the radio's own word */
    bool mode_known;        /* read from the radio */
    enum mode mode;
    int width_hz;
    const struct caps *caps; /* as the driver has learned them, or NULL */
    unsigned caps_revision;
    bool dcd;
    bool locked; /* by the lock input */
    bool inhibited;
    struct details details;
    uint64_t revision; /* of the details */
};

/* Called only between a driver's events, so these may call back into the rig. */
struct rig_events {
    void (*changed)(void *context);
    void (*finished)(void *context, const struct outcome *outcome);
    void (*tx_fault)(void *context, const struct outcome *outcome);
};

struct rig;

/* Takes over the wire and opens it. The other arguments outlive the rig. */
struct rig *rig_create(struct clock *clock, const struct radio_config *config, struct wire *wire,
                       const struct rig_events *events, void *context);
void rig_destroy(struct rig *rig);

const struct rig_facts *rig_facts(const struct rig *rig);

/* The rig must not be busy. `finished` follows exactly once, and never from inside this call. */
void rig_start(struct rig *rig, const struct job *job);
bool rig_is_busy(const struct rig *rig);

/* Takes back a tuning that the driver has not begun to send. If it can, no `finished` follows. */
bool rig_withdraw_tuning(struct rig *rig);

const struct correction *rig_correction(const struct rig *rig);
/* The table is copied. The owner hears of the changed reading before this returns. */
void rig_correct(struct rig *rig, const struct correction *correction);

/* The first half of every unkey: drops the keying lines at once, and hurries the job in hand.
 * False if a line could not be reached. */
bool rig_drop_keys(struct rig *rig);

/* Says whether a crash or a hang would leave the radio on the air. */
void rig_arm(struct rig *rig, bool on_air);

/* Down is refused unless JOB_KEY has succeeded and the synthesizer is locked. */
bool rig_set_key(struct rig *rig, bool down, struct outcome *outcome);

/* For the owner's own hands. Setting passes over the keying lines. */
line_mask rig_read_lines(struct rig *rig);
bool rig_set_lines(struct rig *rig, line_mask which, line_mask active);

/* `watcher` is called from inside the change, so it may only take note. */
void rig_watch_lines(struct rig *rig, void (*watcher)(void *context, line_mask active),
                     void *context);

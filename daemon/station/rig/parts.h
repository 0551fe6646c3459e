/* What the parts of the rig share. */
#pragma once

#include "daemon/station/rig/rig.h"

#define COMMON_INPUTS (LINE_DCD | LINE_TX_SENSE | LINE_LOCK | LINE_INHIBIT)

enum job_stage { JOB_NONE, JOB_WITH_DRIVER, JOB_AWAITING_SENSE, JOB_ENDED };

struct rig {
    struct driver_port port;
    struct clock *clock;
    const struct radio_config *config;
    const struct driver *driver;
    void *machine;
    struct wire *wire;
    bool wire_up;
    line_mask traced; /* the lines as the trace last showed them */
    line_mask steady; /* the common inputs, debounced */
    bool may_key;     /* from JOB_KEY until the keys are dropped */
    bool driver_says_transmitting;
    void (*watcher)(void *context, line_mask active);
    void *watcher_context;

    struct job job;
    enum job_stage stage;
    struct rig_facts facts;

    struct correction correction;
    freq_t own_freq; /* by the radio's own reckoning */
    /* The last tuning. It reads back as it was asked for, even where two bands' offsets meet. */
    freq_t tuned_own, tuned_offset;

    /* News for the owner. It goes out from a timer, so that no driver is ever re-entered. */
    const struct rig_events *events;
    void *context;
    bool facts_changed;
    struct outcome job_outcome;
    struct outcome tx_fault;

    struct timer news, deadline, debounce, sense_timeout, first_look;
};

/* rig.c */

void rig_end_job(struct rig *rig, const struct outcome *outcome);
/* With ptt = none, a key line works the radio's own break-in. */
bool rig_sense_follows_ptt(const struct rig *rig);
bool rig_sense_agrees(const struct rig *rig);
void rig_driver_finished(struct rig *rig, const struct outcome *outcome);

/* facts.c */

void rig_set_fact(struct rig *rig, bool *fact, bool value);
void rig_set_freq(struct rig *rig, freq_t own);
void rig_update_transmitting(struct rig *rig);
void rig_note_tx_fault(struct rig *rig, const char *message);
void rig_go_offline(struct rig *rig, const char *why);
void rig_take_report(struct driver_port *port, const struct report *report);
/* At the ends of the range, the radio goes as far as it can, and the dial follows. */
freq_t rig_uncorrect(struct rig *rig, freq_t freq);

/* lines.c */

line_mask rig_note_lines(struct rig *rig, line_mask active);
bool rig_drive_lines(struct rig *rig, line_mask which, line_mask active);
void rig_take_inputs(struct rig *rig, line_mask active);
void rig_sample_inputs(void *context);

/* port.c */

struct rig *rig_of(struct port *port);
extern const struct port_ops rig_port_ops;
void rig_pass_deadline(void *context);
extern const struct wire_events rig_wire_events;

/* What the station asks of a driver, and what a driver tells the station. */
#pragma once

#include "backends/port.h"
#include "protocol/caps.h"

enum job_kind {
    /* Put the radio on `freq`, which is in range and on its step. */
    JOB_TUNE,
    /* Only where caps.driver_keys. After a failure the station sends JOB_UNKEY. */
    JOB_KEY,
    /* Sent to every driver, once the keying lines have dropped: at each unkey, at exit, and when
     * the radio comes online. It is sent to a silent radio too, which may still be listening. It
     * succeeds when the driver has no more to do; it fails if the radio should confirm receive and
     * does not. */
    JOB_UNKEY,
    /* One of caps.functions, with checked arguments. It is sent while keyed if, and only if, the
     * function transmits. */
    JOB_FUNCTION,
    /* Only where caps.sets_filter: choose the one of caps.filters that has `width_hz`. */
    JOB_SET_FILTER,
    /* Only where caps.sets_mode: take `mode` and `width_hz`, and report the result before done. */
    JOB_SET_MODE,
};

/* Why a JOB_TUNE is sent. Only a driver that loads a frequency as part of keying needs to know. */
enum tune_purpose { TUNE_TO_STAY, TUNE_TO_KEY, TUNE_TO_RETURN };

struct job {
    enum job_kind kind;
    freq_t freq; /* for JOB_KEY the dial's transmit frequency, for JOB_FUNCTION its receive one */
    enum tune_purpose purpose;
    nanos next_due; /* in a pattern, when the next tuning comes: no poll may be in its way; or 0 */
    bool has_mode;  /* a JOB_TUNE is a JOB_SET_MODE too */
    enum mode mode;
    int width_hz;     /* with a mode, 0 is its normal width and -1 leaves that to the radio */
    const char *file; /* the text of a VALUE_FILE argument; it lasts only during `start` */
    const struct function *function;
    struct value args[FUNCTION_ARGS_MAX];
};

/* The part of a radio's configuration that every model has. */
struct driver_setup {
    /* The model's own. They outlive the driver, which only reads them; `describe` may keep in them
     * what it works out. */
    void *settings;
    enum ptt_method ptt;
    line_mask wired;
    bool simulated;
};

enum report_kind {
    REPORT_ONLINE,
    REPORT_OFFLINE,
    REPORT_FREQ,
    REPORT_FREQ_LOST,
    REPORT_TRANSMITTING,
    REPORT_TX_FAULT,
    REPORT_DETAIL,
    REPORT_MODE,
    REPORT_CAPS,
    REPORT_FINISHED,
};

struct report {
    enum report_kind kind;
    const char *name;
    struct value value;
    struct outcome outcome;
    enum mode mode;
    const struct caps *caps;
};

/* A driver's port. Its reports are made through the report_ functions below. */
struct driver_port {
    struct port port;
    void (*report)(struct driver_port *port, const struct report *report);
};

struct driver {
    /* Makes a driver that does nothing until `connected`. It is freed with free(). */
    void *(*create)(struct driver_port *port, const struct driver_setup *setup);

    /* The devices are open, with all outputs idle. Start afresh, find the radio without retuning
     * or keying it, and report it online or offline within 2 s. Keep looking while it is silent.
     * When a device is lost, the station fails the job in hand and sends no more events until the
     * next `connected`. */
    void (*connected)(void *driver);

    /* One job at a time. A driver that is in the middle of a poll starts it as soon as it can. */
    void (*start)(void *driver, const struct job *job);

    /* An unkey is waiting: finish the job in hand as soon as is safe, and do not key for it. May
     * be NULL where jobs are short. */
    void (*hurry)(void *driver);

    /* A newer tuning has come. If nothing of the JOB_TUNE in hand has gone to the radio, forget it,
     * with no report, and return true. May be NULL where a tuning seldom waits. */
    bool (*withdraw)(void *driver);

    struct port_events events;
};

/* Repeating a report is harmless. Messages leave out the radio's name: the station adds it. */
void report_online(struct driver_port *port);
void report_offline(struct driver_port *port, const char *format, ...) PRINTF_LIKE(2);

/* The frequency as read from the radio. A successful JOB_TUNE stands for its own; if the radio
 * made another, report that after report_done. */
void report_freq(struct driver_port *port, freq_t freq);

/* A radio that cannot be read has moved to a frequency that the driver cannot know. */
void report_freq_lost(struct driver_port *port);

/* The mode as read from the radio. MODE_COUNT stands for one that shackd has no name for. */
void report_mode(struct driver_port *port, enum mode mode, int width_hz);

/* Where `describe` could only guess: the driver's half as the radio gives it, just before
 * report_online. It and all that it points to last as long as the driver. */
void report_caps(struct driver_port *port, const struct caps *caps);

/* The radio says that it transmits, or does not, whoever keyed it. */
void report_transmitting(struct driver_port *port, bool transmitting);

/* The transmission that the station began has gone wrong. The station unkeys and gives the text. */
void report_tx_fault(struct driver_port *port, const char *format, ...) PRINTF_LIKE(2);

/* One of the model's own state fields. `name` is a constant. VALUE_NONE removes the field. */
void report_detail(struct driver_port *port, const char *name, struct value value);

/* The details that the station itself reads. */
#define DETAIL_TX_UNKNOWN "tx_unknown"  /* text: why it may not transmit where it is tuned */
#define DETAIL_TX_OFFSET "tx_offset_hz" /* what its own shift and XIT add on transmit */
#define DETAIL_WEARS_EEPROM "tuning_wears_eeprom" /* true: each tuning costs a write */

/* Each job ends in exactly one of these. */
void report_done(struct driver_port *port);
void report_failed(struct driver_port *port, enum reason reason, const char *format, ...)
    PRINTF_LIKE(3);

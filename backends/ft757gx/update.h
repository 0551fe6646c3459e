/* A firmware update through either FTPLUS bootloader. While it runs it has the port to itself. */
#pragma once

#include "backends/ft757gx/options.h"
#include "protocol/image/ftplus.h"

enum update_stage {
    UPDATE_IDLE,
    UPDATE_DRAINING,  /* the last CAT bytes leave */
    UPDATE_LISTENING, /* for a loader; nothing is sent */
    UPDATE_ANSWERING, /* loader 0.4 has been sent its A */
    UPDATE_PAUSING,   /* until the line is sent */
    UPDATE_SENT,      /* a line awaits its answer */
    UPDATE_NUDGED,    /* so does a lone CR, sent after a silence */
    UPDATE_ENDED,     /* the end record is acknowledged, and the loader should take its leave */
    UPDATE_RESTARTING,
};

struct update {
    struct driver_port *port;
    const struct ft757_options *options;
    bool half_written; /* the radio has no whole firmware; this outlasts the update */

    struct update_run {
        enum update_stage stage;
        struct serial_format serial;
        nanos give_up_at;
        bool stopped;

        char heard[16]; /* the last bytes from the radio */
        bool noisy;     /* some have come in this tick */
        int ticks;      /* noisy ones in a row, or all since the rate was changed for a look */
        bool xoff, ack; /* of the answer that is coming in */
        bool end_acked;
        int tries;        /* of the line in hand, or of the A */
        int nudges;       /* in a row */
        int retries;      /* in all */
        size_t at, total; /* in `lines` */
    } run;
    char lines[FTPLUS_LINES_MAX];
};

bool update_is_running(const struct update *update);

/* Begins a job, or fails it at once, with the radio untouched, if the image is bad. */
void update_start(struct update *update, const char *file);
void update_stop(struct update *update);
void update_bytes(struct update *update, const uint8_t *bytes, size_t count);
void update_deadline(struct update *update);

/* The device was lost, which has ended any job, and is open again. */
void update_reconnected(struct update *update);

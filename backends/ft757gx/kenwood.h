/* The driver for FTPLUS in Kenwood mode. kenwood.c keeps in step with the radio and reads it;
 * kenwood_jobs.c tunes and keys it; kenwood_functions.c does the rest. */
#pragma once

#include "backends/ft757gx/functions.h"
#include "backends/ft757gx/kenwood_link.h"

#define FA_REPLY "FA000########;"
#define FB_REPLY "FB000########;"

/* A round gets back in step, and may unkey. The filler spoils any command that is half received.
 * RX; goes twice, with a terminator between, so that no single lost byte can stop it: a reading
 * alone proves nothing, because a chattering transmitter mostly reads as receiving. The 25 bytes
 * of a whole round also leave a 1.3 that is in Yaesu mode on a frame boundary. */
enum round_step { ROUND_FILLER, ROUND_RX, ROUND_BLANK, ROUND_RX_AGAIN, ROUND_READ, ROUND_OVER };

/* What follows a loss of step, since the radio may have restarted. */
enum check_step { CHECK_VERSION, CHECK_LOCK, CHECK_LONG_COMMAND, CHECK_QUIET, CHECK_OVER };

enum job_step {
    STEP_NONE,
    STEP_TUNE_WHEN_RECEIVING,
    STEP_TUNE,
    STEP_TUNE_VERIFY,
    STEP_TUNE_LOOK,
    STEP_TUNE_SELECT,
    STEP_KEY,
    STEP_KEY_VERIFY,
    STEP_UNKEY,
    STEP_FUNCTION_LOOK,
    STEP_FUNCTION_SEND,
    STEP_FUNCTION_READ,
    STEP_FUNCTION_JUDGE,
};

enum link_state { LINK_IDLE, LINK_PAUSING, LINK_ASKING };

struct kenwood;

typedef void kenwood_handler(struct kenwood *radio, const char *reply);

struct kenwood {
    struct driver_port *port;
    const struct ft757_options *options;

    struct kenwood_link link;
    enum link_state link_state;
    kenwood_handler *on_reply;

    enum round_step round;
    bool round_unkeys;
    enum check_step check;
    int silences;       /* questions in a row that had no reply */
    int check_silences; /* the same for the checks, whatever was answered between them */
    bool online;

    /* As last read. */
    enum firmware firmware;
    char lock_flag;
    freq_t status_freq;
    freq_t freq; /* the tuned one */
    int channel;
    bool on_vfo_b;
    bool transmitting;
    nanos read_at;
    bool freq_due; /* the status did not hold the tuned frequency */

    bool keyed;         /* by TX;, and seen to be */
    bool stray_handled; /* RX; has gone out for a transmission that nobody asked for */

    enum job_step step;
    freq_t target;
    int setbacks; /* of the job in hand */
    bool hurried;
    bool rx_sent; /* since the job began */

    /* For streams of tunings. */
    nanos job_ended_at;
    bool awaits_next_job; /* the station has yet to hear that the last one has ended */
    bool was_queued;      /* the job in hand is a tuning that has waited for that one */
    bool poll_put_off;    /* for such a tuning, although it was overdue */

    struct {
        enum function_id id;
        int argument;
        int sendings;
        char reply[8]; /* the pattern of it */
        /* The radio before it. */
        freq_t freq;
        int channel;
        bool on_vfo_b;
    } function;
};

void kenwood_tell(struct kenwood *radio, const char *command, nanos pause);
void kenwood_ask(struct kenwood *radio, const char *command, const char *pattern,
                 kenwood_handler *on_reply);
void kenwood_ask_status(struct kenwood *radio);

/* On VFO B, 1.6 puts VFO A's frequency in its status. */
bool kenwood_status_has_freq(const struct kenwood *radio);

/* Has RX; sent and the radio read, ahead of all else. */
void kenwood_unkey(struct kenwood *radio);

void kenwood_job_begin(struct kenwood *radio, const struct job *job);
void kenwood_job_hurry(struct kenwood *radio);
bool kenwood_job_withdraw(struct kenwood *radio);

/* Sends the job's next command. The link is idle and in step. */
void kenwood_job_send(struct kenwood *radio);

/* A status has been read. `after_rx` if it ended a round that unkeys. */
void kenwood_job_status(struct kenwood *radio, bool after_rx);

/* A question had no reply. */
void kenwood_job_silence(struct kenwood *radio);

/* The radio is offline, and `why` says what to check. */
void kenwood_job_offline(struct kenwood *radio, const char *why);

void kenwood_report_dropout(struct kenwood *radio);

void kenwood_job_succeed(struct kenwood *radio);
void kenwood_job_fail(struct kenwood *radio, enum reason reason, const char *message);

void kenwood_function_begin(struct kenwood *radio, const struct job *job);
void kenwood_function_send(struct kenwood *radio);

/* The radio has been read in full since a command that has no reply. */
void kenwood_function_judge(struct kenwood *radio);

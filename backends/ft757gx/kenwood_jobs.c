/* Tuning, keying and unkeying in Kenwood mode, each confirmed by the radio. */
#include <inttypes.h>

#include "backends/ft757gx/kenwood.h"

#define TUNE_SETBACKS 4
#define KEY_SETBACKS 3
#define UNKEY_SETBACKS 4

void kenwood_job_succeed(struct kenwood *radio)
{
    radio->step = STEP_NONE;
    radio->job_ended_at = port_now(radio->link.port);
    radio->awaits_next_job = true;
    report_done(radio->port);
}

void kenwood_job_fail(struct kenwood *radio, enum reason reason, const char *message)
{
    bool tx_sent = radio->step == STEP_KEY_VERIFY || (radio->step == STEP_KEY && radio->setbacks);

    radio->step = STEP_NONE;
    if (tx_sent)
        kenwood_unkey(radio);
    report_failed(radio->port, reason, "%s", message);
}

/* Tuning */

static void tune_missed(struct kenwood *radio)
{
    if (++radio->setbacks < TUNE_SETBACKS)
        radio->step = STEP_TUNE_LOOK;
    else
        kenwood_job_fail(
            radio, REASON_RADIO_FAULT,
            "the radio answers, but stays on another frequency; check the cable, and take it out "
            "of CB mode");
}

static void on_tuned(struct kenwood *radio, const char *reply)
{
    if (kenwood_reply_freq(reply) != radio->target) {
        tune_missed(radio);
    } else if (reply[1] == 'B' && radio->firmware == FIRMWARE_1_6) {
        radio->step = STEP_TUNE_VERIFY; /* VFO B has it, but may no longer be the one in use */
    } else {
        radio->freq_due = false;
        kenwood_job_succeed(radio);
    }
}

static void send_tuning(struct kenwood *radio)
{
    char command[24];

    string_format(command, sizeof command, "F%c%011" PRId64 ";", radio->on_vfo_b ? 'B' : 'A',
                  radio->target / HZ);
    kenwood_ask(radio, command, radio->on_vfo_b ? FB_REPLY : FA_REPLY, on_tuned);
}

/* Keying */

static const char *dropout_cause(const struct kenwood *radio)
{
    if (radio->firmware == FIRMWARE_1_6)
        return "CAT PTT does not hold: firmware 1.6 chatters when wideband is off or the radio's "
               "own split is on; turn wideband on and SPLIT off, check the PTT modification, or "
               "set ptt to rts, dtr or gpio";
    return "CAT PTT does not hold: check the PTT modification, that the radio may transmit on "
           "this frequency and that its own SPLIT is off, or set ptt to rts, dtr or gpio";
}

void kenwood_report_dropout(struct kenwood *radio)
{
    report_tx_fault(radio->port, "%s", dropout_cause(radio));
}

static void verify_key(struct kenwood *radio)
{
    if (radio->transmitting) {
        radio->keyed = true;
        kenwood_job_succeed(radio);
    } else if (++radio->setbacks < KEY_SETBACKS) {
        radio->step = STEP_KEY; /* a byte of TX; may have been lost */
    } else {
        kenwood_job_fail(radio, REASON_RADIO_FAULT, dropout_cause(radio));
    }
}

static void verify_unkey(struct kenwood *radio)
{
    if (!radio->transmitting) {
        kenwood_job_succeed(radio);
    } else if (++radio->setbacks < UNKEY_SETBACKS) {
        radio->round = ROUND_FILLER;
        kenwood_unkey(radio);
    } else {
        kenwood_job_fail(
            radio, REASON_RADIO_FAULT,
            "the radio still transmits after RX; check MOX, VOX, the microphone and the PTT line");
    }
}

/* Events */

void kenwood_job_begin(struct kenwood *radio, const struct job *job)
{
    radio->setbacks = 0;
    radio->hurried = radio->rx_sent = false;
    radio->target = job->freq;
    radio->was_queued = radio->awaits_next_job && job->kind == JOB_TUNE;
    radio->awaits_next_job = false;
    if (job->kind == JOB_TUNE) {
        radio->step = radio->transmitting ? STEP_TUNE_WHEN_RECEIVING : STEP_TUNE;
    } else if (job->kind == JOB_KEY) {
        radio->step = STEP_KEY;
    } else if (job->kind == JOB_FUNCTION) {
        kenwood_function_begin(radio, job);
    } else {
        radio->step = STEP_UNKEY;
        kenwood_unkey(radio);
    }
}

void kenwood_job_hurry(struct kenwood *radio)
{
    radio->hurried = true;
    if (radio->step == STEP_KEY || radio->step == STEP_KEY_VERIFY)
        kenwood_job_fail(radio, REASON_CANCELLED, "unkeyed before it had keyed");
}

bool kenwood_job_withdraw(struct kenwood *radio)
{
    bool on_the_wire = radio->link_state == LINK_ASKING && radio->on_reply == on_tuned;

    if (radio->step != STEP_TUNE || radio->setbacks > 0 || on_the_wire)
        return false;
    radio->step = STEP_NONE;
    return true;
}

void kenwood_job_send(struct kenwood *radio)
{
    switch (radio->step) {
    case STEP_TUNE:
        send_tuning(radio);
        break;
    case STEP_TUNE_VERIFY:
        kenwood_ask(radio, "FA;", FA_REPLY, on_tuned);
        break;
    case STEP_TUNE_SELECT: /* ends memory recall, which no reply shows */
        kenwood_tell(radio, radio->on_vfo_b ? "FN1;" : "FN0;", radio->options->command_gap);
        radio->step = STEP_TUNE;
        break;
    case STEP_KEY:
        kenwood_tell(radio, "TX;", radio->options->ptt_settle);
        radio->step = STEP_KEY_VERIFY;
        break;
    case STEP_FUNCTION_SEND:
        kenwood_function_send(radio);
        break;
    default:
        kenwood_ask_status(radio);
    }
}

void kenwood_job_status(struct kenwood *radio, bool after_rx)
{
    switch (radio->step) {
    case STEP_TUNE_WHEN_RECEIVING:
    case STEP_TUNE:
        if (!radio->transmitting)
            radio->step = STEP_TUNE;
        else if (radio->round == ROUND_OVER)
            kenwood_job_fail(
                radio, REASON_BUSY,
                "the radio is transmitting, and a retune would break its PTT; release MOX or the "
                "microphone first");
        break;
    case STEP_TUNE_LOOK:
        if (kenwood_status_has_freq(radio) && radio->status_freq == radio->target)
            kenwood_job_succeed(radio);
        else
            radio->step = STEP_TUNE_SELECT;
        break;
    case STEP_KEY_VERIFY:
        verify_key(radio);
        break;
    case STEP_UNKEY:
        if (after_rx)
            verify_unkey(radio);
        break;
    case STEP_FUNCTION_LOOK:
    case STEP_FUNCTION_READ:
        radio->step++;
        break;
    default:
        break;
    }
}

void kenwood_job_silence(struct kenwood *radio)
{
    if (radio->step == STEP_NONE || radio->step == STEP_KEY || radio->step == STEP_KEY_VERIFY)
        return;
    if (radio->step == STEP_UNKEY) {
        kenwood_unkey(radio);
        if (!radio->online && radio->rx_sent)
            kenwood_job_fail(radio, REASON_OFFLINE, "RX; was sent, but the radio does not answer");
    } else if (radio->hurried) {
        kenwood_job_fail(radio, REASON_CANCELLED, "the command gave way to an unkey");
    } else if (++radio->setbacks >= TUNE_SETBACKS) {
        kenwood_job_fail(radio, REASON_TIMEOUT,
                         "the radio does not confirm the command; check the cable");
    }
}

void kenwood_job_offline(struct kenwood *radio, const char *why)
{
    if (radio->step != STEP_NONE && (radio->step != STEP_UNKEY || radio->rx_sent))
        kenwood_job_fail(radio, REASON_TIMEOUT, why);
}

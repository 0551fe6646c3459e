/* The driver for five-byte Yaesu frames, on the stock CPU and on FTPLUS. No frame is answered, so
 * all that it does is to play scripts. */
#include <assert.h>
#include <string.h>

#include "backends/ft757gx/frame_script.h"
#include "backends/ft757gx/panel.h"

#define IDLE_BEFORE_REALIGNING (2 * SECONDS)
#define REALIGN_TRIES 3
#define HALF_A_STATUS 19
#define DEAF_AFTER_GREETING (550 * MILLISECONDS)

enum job_stage { JOB_ABSENT, JOB_WAITING, JOB_ON_WIRE };

struct frames {
    struct driver_port *port;
    const struct ft757_options *options;
    struct serial_format serial;
    enum firmware firmware;
    struct panel panel;
    struct script script;

    struct job job;
    enum job_stage stage;

    freq_t tuned;     /* the last tuning, or 0 if a function has moved the radio since */
    bool tuning_owed; /* it may have been spoilt */
    bool repeating;   /* the script sends it again */

    char heard[8];      /* the last bytes from the radio */
    bool has_answered;  /* so there is a reply wire */
    int status_awaited; /* the bytes still needed to show that 1.6 was in step */
    int realigns_left;  /* not 0 while the script waits for 1.6 to acknowledge */
    nanos realign_at;   /* NEVER if no frame has gone out since the last time */
    nanos realigned_at; /* each time costs two EEPROM writes */
    nanos deaf_until;   /* 1.6 is starting */
};

static nanos now(const struct frames *frames)
{
    return port_now(&frames->port->port);
}

static bool is_keyed(const struct frames *frames)
{
    return port_read_lines(&frames->port->port) & LINE_PTT;
}

/* Keeping in step */

static void realign(struct frames *frames, bool checked)
{
    (checked ? script_add_checked_realignment : script_add_realignment)(&frames->script);
    frames->status_awaited = checked ? HALF_A_STATUS : 0;
    frames->realigns_left = REALIGN_TRIES;
    frames->realign_at = NEVER;
    frames->realigned_at = now(frames);
}

static void schedule_realignment(struct frames *frames)
{
    nanos interval = frames->options->realign_interval;
    nanos idle = now(frames) + IDLE_BEFORE_REALIGNING;
    nanos allowed = frames->realigned_at + interval;

    if (frames->firmware == FIRMWARE_1_6 && interval > 0)
        frames->realign_at = idle > allowed ? idle : allowed;
}

static void distrust_tuning(struct frames *frames)
{
    frames->tuning_owed = frames->tuned != 0;
    report_freq_lost(frames->port);
}

static void on_realigned(struct frames *frames)
{
    frames->realigns_left = 0;
    if (frames->status_awaited == 0)
        return;
    frames->status_awaited = 0;
    port_log(
        &frames->port->port, LOG_WARNING,
        "a byte to the radio was lost, so later ones may have run as commands; check its panel");
    distrust_tuning(frames);
    if (is_keyed(frames))
        report_tx_fault(frames->port, "a byte was lost, so the radio may be on another frequency");
}

/* It may have been off for the last tuning, and is now wherever it last saved. */
static void on_started(struct frames *frames)
{
    frames->deaf_until = now(frames) + DEAF_AFTER_GREETING;
    frames->tuning_owed |=
        frames->repeating || (frames->stage == JOB_ON_WIRE && frames->job.kind == JOB_TUNE);
    report_freq_lost(frames->port);
    if (is_keyed(frames))
        report_tx_fault(frames->port, "the radio has restarted, and may be on another frequency");
}

static void add_resync(struct frames *frames)
{
    if (frames->firmware != FIRMWARE_1_6)
        script_add_restart(&frames->script);
    if (frames->firmware != FIRMWARE_1_3)
        realign(frames, false);
    distrust_tuning(frames);
}

/* Jobs */

static void add_function(struct frames *frames)
{
    enum function_id id = (enum function_id)frames->job.function->id;

    if (script_add_function(&frames->script, &frames->job, frames->firmware)) {
        frames->tuned = 0;
        distrust_tuning(frames);
    }
    panel_note(&frames->panel, id, frames->firmware);
}

static void add_job(struct frames *frames)
{
    const struct job *job = &frames->job;

    frames->stage = JOB_ON_WIRE;
    if (job->kind == JOB_TUNE) {
        script_add_tuning(&frames->script, job->freq);
        frames->tuned = job->freq;
        frames->tuning_owed = false;
    } else if (job->function->id == FUNCTION_RESYNC) {
        add_resync(frames);
    } else {
        add_function(frames);
    }
}

static void finish_script(struct frames *frames)
{
    if (frames->repeating)
        report_freq(frames->port, frames->tuned);
    if (frames->stage == JOB_ON_WIRE) {
        frames->stage = JOB_ABSENT;
        report_done(frames->port);
    }
    frames->repeating = false;
    panel_report(&frames->panel, frames->port);
    schedule_realignment(frames);
}

/* What to send next */

static bool add_recovery(struct frames *frames)
{
    bool overtaken = frames->stage == JOB_WAITING && frames->job.kind == JOB_TUNE;
    int tries = frames->realigns_left;

    frames->realigns_left = 0;
    if (tries > 1 && frames->has_answered) {
        int awaited = frames->status_awaited;

        realign(frames, false);
        frames->realigns_left = tries - 1;
        frames->status_awaited = awaited;
    } else if (frames->tuning_owed && !overtaken && !is_keyed(frames)) {
        script_add_tuning(&frames->script, frames->tuned);
        frames->tuning_owed = false;
        frames->repeating = true;
    }
    return frames->script.length > 0;
}

static void plan_script(struct frames *frames)
{
    frames->script.length = frames->script.sent = 0;
    if (add_recovery(frames))
        return;
    if (frames->stage == JOB_ON_WIRE || frames->repeating)
        finish_script(frames);

    if (frames->stage == JOB_WAITING)
        add_job(frames);
    else if (is_keyed(frames) && (frames->tuning_owed || now(frames) >= frames->realign_at))
        frames->realign_at = now(frames) + IDLE_BEFORE_REALIGNING;
    else if (now(frames) >= frames->realign_at)
        realign(frames, frames->has_answered);
}

static void advance(void *machine)
{
    struct frames *frames = machine;
    struct script *script = &frames->script;
    struct port *port = &frames->port->port;

    if (now(frames) < frames->deaf_until) {
        port_set_deadline(port, frames->deaf_until);
        return;
    }
    if (script->sent == script->length)
        plan_script(frames);
    if (script->length == 0) {
        port_set_deadline(port, frames->realign_at);
        return;
    }
    const struct burst *burst = &script->bursts[script->sent++];
    if (burst->count > 0)
        port_write(port, burst->bytes, burst->count);
    port_wait(port, serial_time(frames->serial, burst->count) + burst->pause);
}

/* Events */

static void init(void *machine, struct driver_port *port, const struct ft757_options *options)
{
    *(struct frames *)machine = (struct frames){ .port = port, .options = options };
}

static void connected(void *machine)
{
    struct frames *frames = machine;
    const struct ft757_options *options = frames->options;

    *frames = (struct frames){ .port = frames->port,
                               .options = options,
                               .serial = ft757_serial(options->baud),
                               .firmware = options->firmware,
                               .panel = frames->panel,
                               .script.options = options,
                               .realign_at = NEVER };
    if (options->cat == CAT_FTPLUS && options->firmware != FIRMWARE_1_3) {
        script_add_greeting(&frames->script);
        realign(frames, false);
    }
    ft757_report_firmware(frames->port, frames->firmware);
    report_online(frames->port);
    advance(frames);
}

static void start(void *machine, const struct job *job)
{
    struct frames *frames = machine;
    bool is_function = job->kind == JOB_FUNCTION;

    assert(job->kind != JOB_KEY);
    if (job->kind == JOB_UNKEY) {
        report_done(frames->port);
    } else if (is_function && job->function->id == FUNCTION_ASSUME_NORMAL) {
        panel_note(&frames->panel, FUNCTION_ASSUME_NORMAL, frames->firmware);
        panel_report(&frames->panel, frames->port);
        report_done(frames->port);
    } else if (frames->panel.cb) {
        report_failed(frames->port, REASON_BLOCKED, "%s", panel_doubt(&frames->panel));
    } else if (!is_function ||
               ft757_admit_function(frames->port, job, frames->options->cat, frames->firmware)) {
        frames->job = *job;
        frames->stage = JOB_WAITING;
        if (frames->script.length == 0)
            advance(frames);
    }
}

static bool withdraw(void *machine)
{
    struct frames *frames = machine;

    if (frames->stage != JOB_WAITING)
        return false;
    frames->stage = JOB_ABSENT;
    return true;
}

static bool just_heard(const struct frames *frames, const char *text)
{
    size_t length = strlen(text);

    return memcmp(frames->heard + sizeof frames->heard - length, text, length) == 0;
}

/* Only 1.6 ever speaks in this mode: when it starts, and when it is realigned. */
static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    struct frames *frames = machine;

    for (size_t i = 0; i < count && frames->options->cat == CAT_FTPLUS; i++) {
        memmove(frames->heard, frames->heard + 1, sizeof frames->heard - 1);
        frames->heard[sizeof frames->heard - 1] = (char)bytes[i];
        if (frames->status_awaited > 0)
            frames->status_awaited--;
        if (just_heard(frames, "2E0;"))
            on_realigned(frames);
        else if (just_heard(frames, "FTCFG;"))
            on_started(frames);
        else
            continue;
        frames->has_answered = true;
        frames->firmware = FIRMWARE_1_6;
        ft757_report_firmware(frames->port, frames->firmware);
    }
}

const struct cat_driver ft757_frame_driver = {
    .size = sizeof(struct frames),
    .init = init,
    .connected = connected,
    .start = start,
    .withdraw = withdraw,
    .events = { .bytes = on_bytes, .deadline = advance },
};

/* A radio that runs its firmware would take a HEX file for CAT commands. So nothing is sent before
 * a loader has shown itself, and no line before the last has been answered as only a loader does.
 */
#include "backends/ft757gx/update.h"

#include <string.h>

#define EOT 0x04
#define ACK 0x06
#define XON 0x11
#define XOFF 0x13

#define GREETING_1_0 "Waiting for HEX"
#define GREETING_0_4 "111111111111" /* longer than any run of ones in a CAT reply */
#define BAUD_0_4 4800

#define DRAIN_TIME (200 * MILLISECONDS)
#define TICK (500 * MILLISECONDS)
#define PAUSE (100 * MILLISECONDS)
#define RESTART_TIME (2500 * MILLISECONDS)

#define TICKS_OF_NOISE 3
#define TICKS_OF_LOOKING 4
#define TRIES 8
#define NUDGES 5 /* a whole frame, should the radio be running its firmware again */

static const struct value nothing = { VALUE_NONE };

static struct port *port_of(const struct update *update)
{
    return &update->port->port;
}

static void enter(struct update *update, enum update_stage stage, nanos wait)
{
    update->run.stage = stage;
    port_wait(port_of(update), wait);
}

static void transmit(struct update *update, const char *bytes, size_t count,
                     enum update_stage stage, nanos wait)
{
    update->run.xoff = update->run.ack = false;
    port_write(port_of(update), bytes, count);
    enter(update, stage, serial_time(update->run.serial, count) + wait);
}

static void set_rate(struct update *update, struct serial_format serial)
{
    update->run.serial = serial;
    update->run.ticks = 0;
    port_set_serial(port_of(update), serial);
}

static void show(struct update *update, const char *word)
{
    report_detail(update->port, "update", value_text(word));
    report_detail(update->port, "update_wait", nothing);
}

/* Endings */

static void close_run(struct update *update, const char *word)
{
    show(update, update->half_written ? "incomplete" : word);
    update->run.stage = UPDATE_IDLE;
    if (update->half_written)
        report_offline(update->port, "its firmware is half written; the bootloader is intact, so "
                                     "run the update again");
}

static void end(struct update *update, const char *word)
{
    port_set_deadline(port_of(update), NEVER);
    set_rate(update, ft757_serial(update->options->baud));
    close_run(update, word);
}

static void fail(struct update *update, enum reason reason, const char *cause)
{
    end(update, "failed");
    report_failed(update->port, reason, "%s; %s", cause,
                  update->half_written
                      ? "the firmware is half written and the bootloader intact, so run the update "
                        "again"
                      : "the firmware is unchanged");
}

static void fail_as_stopped(struct update *update)
{
    fail(update, REASON_CANCELLED, "the update was stopped");
}

static void await_restart(struct update *update)
{
    update->half_written = false;
    report_detail(update->port, "update_percent", value_int(100));
    show(update, "restarting");
    enter(update, UPDATE_RESTARTING, RESTART_TIME);
}

/* Writing */

static size_t line_length(const struct update *update)
{
    return strcspn(update->lines + update->run.at, "\r") + 1;
}

static bool is_on_last_line(const struct update *update)
{
    return update->run.at + line_length(update) == update->run.total;
}

static void send_line(struct update *update)
{
    struct update_run *run = &update->run;

    if (run->stopped) {
        fail_as_stopped(update);
        return;
    }
    if (run->tries == TRIES) {
        fail(update, REASON_RADIO_FAULT,
             "the bootloader refuses one line again and again, so check the cable");
        return;
    }
    run->retries += run->tries++ > 0;
    run->end_acked = false;
    update->half_written |= run->at > 0; /* the first line holds no data */
    report_detail(update->port, "update_percent", value_int((int64_t)(run->at * 100 / run->total)));
    report_detail(update->port, "update_retries", value_int(run->retries));
    transmit(update, update->lines + run->at, line_length(update), UPDATE_SENT,
             update->options->loader_timeout);
}

/* Ends a line whose CR was lost, and shows whether the loader is still there. */
static void nudge(struct update *update)
{
    struct update_run *run = &update->run;

    if (run->stopped && !run->end_acked)
        fail_as_stopped(update);
    else if (run->nudges++ < NUDGES)
        transmit(update, "\r", 1, UPDATE_NUDGED, update->options->loader_timeout);
    else if (run->end_acked)
        await_restart(update); /* it has left, and only its last word was lost */
    else
        fail(update, REASON_TIMEOUT,
             "the bootloader has stopped answering, so check the cable and the radio's power");
}

static void take_answer(struct update *update)
{
    struct update_run *run = &update->run;

    run->nudges = 0;
    if (run->stage == UPDATE_NUDGED || !run->ack) {
        enter(update, UPDATE_PAUSING, PAUSE); /* in which a late answer can pass */
    } else if (is_on_last_line(update)) {
        run->end_acked = true;
        enter(update, UPDATE_ENDED, update->options->loader_timeout);
    } else {
        run->at += line_length(update);
        run->tries = 0;
        send_line(update);
    }
}

static void take_answer_byte(struct update *update, uint8_t byte)
{
    struct update_run *run = &update->run;

    if (byte == XOFF)
        run->xoff = true;
    else if (byte == ACK)
        run->ack = run->xoff;
    else if (byte == XON && run->xoff)
        take_answer(update);
}

/* Finding the loader */

static bool just_heard(const struct update_run *run, const char *text)
{
    size_t length = strlen(text);

    return memcmp(run->heard + sizeof run->heard - length, text, length) == 0;
}

static void begin_writing(struct update *update, const char *version)
{
    port_log(port_of(update), LOG_INFO, "bootloader %s has answered; writing the firmware",
             version);
    report_detail(update->port, "update_loader", value_text(version));
    show(update, "writing");
    update->run.tries = 0;
    memset(update->run.heard, 0, sizeof update->run.heard);
    enter(update, UPDATE_PAUSING, PAUSE);
}

static void answer_0_4(struct update *update)
{
    if (update->run.tries++ == TRIES) {
        fail(update, REASON_TIMEOUT,
             "the bootloader calls but does not hear, so check the wire to the radio");
        return;
    }
    update->run.ticks = 0;
    transmit(update, "A", 1, UPDATE_ANSWERING, TICK);
}

/* The ones that were already on their way get a tick in which to arrive. */
static void check_0_4(struct update *update, bool noisy)
{
    if (!noisy)
        begin_writing(update, "0.4");
    else if (update->run.ticks++ > 0 && just_heard(&update->run, "1"))
        answer_0_4(update);
    else if (update->run.ticks > TICKS_OF_LOOKING)
        fail(update, REASON_RADIO_FAULT, "the line is full of noise, so check the cable");
    else
        port_wait(port_of(update), TICK);
}

/* Loader 1.0 greets only once, so its rate is left only for a stream that may be 0.4's. */
static void listen_on(struct update *update, bool noisy)
{
    struct update_run *run = &update->run;
    struct serial_format home = ft757_serial(update->options->loader_baud);
    nanos left = run->give_up_at - port_now(port_of(update));

    if (left <= 0) {
        fail(update, REASON_TIMEOUT,
             "no bootloader was heard; start the update first, then switch the radio on with PMS "
             "held, and check the reply wire and loader_baud");
        return;
    }
    if (run->serial.baud == home.baud) {
        run->ticks = noisy ? run->ticks + 1 : 0;
        if (run->ticks == TICKS_OF_NOISE)
            set_rate(update, ft757_serial(ft757_baud_index(BAUD_0_4)));
    } else if (++run->ticks >= TICKS_OF_LOOKING && !(noisy && just_heard(run, "1"))) {
        set_rate(update, home);
    }
    report_detail(update->port, "update_wait",
                  value_seconds((left + SECONDS - 1) / SECONDS * SECONDS));
    enter(update, UPDATE_LISTENING, TICK);
}

/* Events */

bool update_is_running(const struct update *update)
{
    return update->run.stage != UPDATE_IDLE;
}

void update_start(struct update *update, const char *file)
{
    struct text lines = { 0 };
    struct outcome outcome;

    if (ftplus_image_lines(file, strlen(file), &lines, &outcome)) {
        memcpy(update->lines, lines.data, lines.length + 1);
        update->run = (struct update_run){ .total = lines.length };
        report_offline(update->port, "its firmware is being updated");
        report_detail(update->port, "update_loader", nothing);
        report_detail(update->port, "update_percent", value_int(0));
        report_detail(update->port, "update_retries", value_int(0));
        show(update, "starting");
        enter(update, UPDATE_DRAINING, DRAIN_TIME);
    } else {
        report_failed(update->port, outcome.reason, "the image is refused: %s", outcome.message);
    }
    text_free(&lines);
}

/* A line that has begun is seen to its end, so that the loader is not left in the middle of one. */
void update_stop(struct update *update)
{
    update->run.stopped = true;
    if (update->run.stage == UPDATE_LISTENING)
        fail_as_stopped(update);
}

/* After its answer to the end record, 1.0 sends ACK and XON again, and 0.4 sends EOT. That counts
 * even if a byte of the answer was lost. */
static bool is_farewell(const struct update *update, uint8_t byte)
{
    const struct update_run *run = &update->run;

    if (run->stage == UPDATE_RESTARTING || !is_on_last_line(update))
        return false;
    return byte == EOT || just_heard(run, (char[]){ XON, ACK, '\0' });
}

static void take_byte(struct update *update, uint8_t byte)
{
    struct update_run *run = &update->run;
    bool calls_1_0 = just_heard(run, GREETING_1_0);
    bool calls_0_4 = just_heard(run, GREETING_0_4);
    bool awaits_answer = run->stage == UPDATE_SENT || run->stage == UPDATE_NUDGED;

    if (run->stage == UPDATE_LISTENING && calls_1_0)
        begin_writing(update, "1.0");
    else if (run->stage == UPDATE_LISTENING && calls_0_4 && run->serial.baud == BAUD_0_4)
        answer_0_4(update);
    else if (is_farewell(update, byte))
        await_restart(update);
    else if (awaits_answer && (calls_1_0 || calls_0_4))
        fail(update, REASON_RADIO_FAULT, "the radio restarted during the update");
    else if (awaits_answer)
        take_answer_byte(update, byte);
}

void update_bytes(struct update *update, const uint8_t *bytes, size_t count)
{
    struct update_run *run = &update->run;

    for (size_t i = 0; i < count && update_is_running(update); i++) {
        memmove(run->heard, run->heard + 1, sizeof run->heard - 1);
        run->heard[sizeof run->heard - 1] = (char)bytes[i];
        run->noisy = true;
        take_byte(update, bytes[i]);
    }
}

void update_deadline(struct update *update)
{
    struct update_run *run = &update->run;
    bool noisy = run->noisy;

    run->noisy = false;
    if (run->stopped && run->stage <= UPDATE_ANSWERING) {
        fail_as_stopped(update);
        return;
    }
    switch (run->stage) {
    case UPDATE_DRAINING:
        set_rate(update, ft757_serial(update->options->loader_baud));
        run->give_up_at = port_now(port_of(update)) + update->options->loader_wait;
        show(update, "waiting");
        listen_on(update, false);
        break;
    case UPDATE_LISTENING:
        listen_on(update, noisy);
        break;
    case UPDATE_ANSWERING:
        check_0_4(update, noisy);
        break;
    case UPDATE_PAUSING:
        send_line(update);
        break;
    case UPDATE_RESTARTING:
        port_log(port_of(update), LOG_INFO, "the firmware is written");
        end(update, "done");
        report_done(update->port);
        break;
    default:
        nudge(update);
    }
}

void update_reconnected(struct update *update)
{
    if (update_is_running(update) || update->half_written)
        close_run(update, update->run.stage == UPDATE_RESTARTING ? "done" : "failed");
}

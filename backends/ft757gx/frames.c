/* The driver for five-byte Yaesu frames, on the stock CPU and on FTPLUS. No frame is answered, so
 * all that it does is a script: bytes, each run of them followed by a pause. */
#include <assert.h>
#include <string.h>

#include "backends/ft757gx/options.h"

#define FRAME_SIZE 5
#define OPCODE_SET_FREQ 0x0A
#define SCRIPT_MAX 32

#define STOCK_FRAME_GAP (5 * MILLISECONDS)
#define IDLE_BEFORE_REALIGNING (2 * SECONDS)
#define REALIGN_TRIES 3

#define RESTART_BYTES 15
#define RESTART_PAUSE (1500 * MILLISECONDS)

/* A function's id is its opcode, or one of these. */
enum { FUNCTION_RESYNC = 0x100 };

#define STOCK_FUNCTIONS 2 /* the rows after these need an FTPLUS */

static const struct function functions[] = {
    { .name = "toggle_split",
      .id = 0x01,
      .help = "Press the radio's own SPLIT key, which also works with a microphone or VOX." },
    { .name = "toggle_clarifier", .id = 0x09, .help = "Press the radio's own CLAR key." },
    { .name = "resync",
      .id = FUNCTION_RESYNC,
      .help = "Get back in step after a lost byte. Set the frequency again afterwards.",
      .warning = "this restarts the radio's CPU, unless its firmware is known to be 1.6" },
};

struct burst {
    uint8_t bytes[FRAME_SIZE];
    size_t count;
    nanos pause;
};

enum job_stage { JOB_ABSENT, JOB_WAITING, JOB_ON_WIRE };

struct frames {
    const struct driver *driver;
    struct driver_port *port;
    const struct ft757_options *options;
    struct serial_format serial;
    enum firmware firmware;

    struct burst script[SCRIPT_MAX];
    size_t script_length, script_sent;

    struct job job;
    enum job_stage stage;

    char heard[8];      /* the last bytes from the radio */
    bool has_answered;  /* so there is a reply wire */
    int realigns_left;  /* not 0 while the script waits for 1.6 to acknowledge */
    nanos realign_at;   /* NEVER if no frame has gone out since the last time */
    nanos realigned_at; /* each time costs two EEPROM writes */
};

void ft757_list_frame_functions(enum cat_kind cat, struct caps *caps)
{
    caps->functions = functions;
    caps->function_count = cat == CAT_YAESU ? STOCK_FUNCTIONS : COUNT_OF(functions);
}

static nanos now(const struct frames *frames)
{
    return port_now(&frames->port->port);
}

/* Scripts */

static void add_burst(struct frames *frames, const void *bytes, size_t count, nanos pause)
{
    assert(frames->script_length < SCRIPT_MAX && count <= FRAME_SIZE);
    struct burst *burst = &frames->script[frames->script_length++];

    *burst = (struct burst){ .count = count, .pause = pause };
    memcpy(burst->bytes, bytes, count);
}

static void add_text(struct frames *frames, const char *text)
{
    add_burst(frames, text, strlen(text), frames->options->command_gap);
}

static void add_frame(struct frames *frames, const uint8_t frame[FRAME_SIZE])
{
    const struct ft757_options *options = frames->options;

    if (options->cat == CAT_FTPLUS) {
        add_burst(frames, frame, FRAME_SIZE, options->command_gap);
        return;
    }
    for (size_t i = 0; i < FRAME_SIZE; i++)
        add_burst(frames, &frame[i], 1,
                  options->byte_gap + (i == FRAME_SIZE - 1 ? STOCK_FRAME_GAP : 0));
}

static void add_tuning(struct frames *frames, freq_t freq)
{
    uint8_t frame[FRAME_SIZE] = { [FRAME_SIZE - 1] = OPCODE_SET_FREQ };
    int64_t tens = freq / (10 * HZ);

    for (size_t i = 0; i < FRAME_SIZE - 1; i++, tens /= 100)
        frame[i] = (uint8_t)(tens / 10 % 10 * 16 + tens % 10);
    add_frame(frames, frame);
}

/* Takes 1.6 to Kenwood mode and back, which empties its buffer. To 1.3 these ten bytes are two
 * frames with unknown opcodes. The filler comes first since the digits 54 58 spell TX. */
static void add_realignment(struct frames *frames)
{
    add_text(frames, "ZZZZ");
    add_text(frames, ";");
    add_text(frames, ";");
    add_text(frames, "2E0;");
    frames->realign_at = NEVER;
    frames->realigned_at = now(frames);
}

/* Another program may have left 1.6 in Kenwood mode, keyed or in mid-command. Fifteen bytes. */
static void add_greeting(struct frames *frames)
{
    static const char *const texts[] = { "ZZZZZ", "ZZZZZ", "Z;", "RX;" };

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        add_text(frames, texts[i]);
}

/* Wherever 1.3 is in a frame, FF becomes its opcode and restarts it. Two of the later bytes then
 * wait in its UART, and the zeroes complete their frame. That is known only for 4800 baud, so
 * faster lines keep that pace. */
static void add_restart(struct frames *frames)
{
    nanos pace = serial_time((struct serial_format){ 4800, 2 }, 1) - serial_time(frames->serial, 1);

    for (int i = 1; i < RESTART_BYTES; i++)
        add_burst(frames, "\xFF", 1, pace > 0 ? pace : 0);
    add_burst(frames, "\xFF", 1, RESTART_PAUSE);
    add_burst(frames, "\0\0\0", 3, frames->options->command_gap);
}

static void add_resync(struct frames *frames)
{
    if (frames->firmware != FIRMWARE_1_6)
        add_restart(frames);
    if (frames->firmware != FIRMWARE_1_3) {
        add_realignment(frames);
        frames->realigns_left = REALIGN_TRIES;
    }
    report_freq_lost(frames->port);
}

static void add_job(struct frames *frames)
{
    const struct job *job = &frames->job;

    if (job->kind == JOB_TUNE)
        add_tuning(frames, job->freq);
    else if (job->function->id == FUNCTION_RESYNC)
        add_resync(frames);
    else
        add_frame(frames, (uint8_t[FRAME_SIZE]){ [FRAME_SIZE - 1] = (uint8_t)job->function->id });
    frames->stage = JOB_ON_WIRE;
}

/* What to send next */

static void finish_job(struct frames *frames)
{
    nanos interval = frames->options->realign_interval;
    nanos idle = now(frames) + IDLE_BEFORE_REALIGNING;
    nanos allowed = frames->realigned_at + interval;

    if (frames->firmware == FIRMWARE_1_6 && interval > 0)
        frames->realign_at = idle > allowed ? idle : allowed;
    frames->stage = JOB_ABSENT;
    report_done(frames->port);
}

static void plan_script(struct frames *frames)
{
    frames->script_length = frames->script_sent = 0;
    if (frames->realigns_left > 1 && frames->has_answered) {
        frames->realigns_left--;
        add_realignment(frames);
        return;
    }
    frames->realigns_left = 0;
    if (frames->stage == JOB_ON_WIRE)
        finish_job(frames);

    if (frames->stage == JOB_WAITING) {
        add_job(frames);
    } else if (now(frames) < frames->realign_at) {
        return;
    } else if (port_read_lines(&frames->port->port) & LINE_PTT) {
        frames->realign_at = now(frames) + IDLE_BEFORE_REALIGNING;
    } else {
        add_realignment(frames);
        frames->realigns_left = REALIGN_TRIES;
    }
}

static void advance(void *machine)
{
    struct frames *frames = machine;
    struct port *port = &frames->port->port;

    if (frames->script_sent == frames->script_length)
        plan_script(frames);
    if (frames->script_length == 0) {
        port_set_deadline(port, frames->realign_at);
        return;
    }
    const struct burst *burst = &frames->script[frames->script_sent++];
    port_write(port, burst->bytes, burst->count);
    port_wait(port, serial_time(frames->serial, burst->count) + burst->pause);
}

/* Events */

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    struct frames *frames = must_alloc(sizeof *frames);

    frames->driver = &ft757_frame_driver;
    frames->port = port;
    frames->options = setup->settings;
    return frames;
}

static void connected(void *machine)
{
    struct frames *frames = machine;
    const struct ft757_options *options = frames->options;

    *frames = (struct frames){ .driver = frames->driver,
                               .port = frames->port,
                               .options = options,
                               .serial = ft757_serial(options->baud),
                               .firmware = options->firmware,
                               .realign_at = NEVER };
    if (options->cat == CAT_FTPLUS && options->firmware != FIRMWARE_1_3) {
        add_greeting(frames);
        add_realignment(frames);
        frames->realigns_left = REALIGN_TRIES;
    }
    ft757_report_firmware(frames->port, frames->firmware);
    report_online(frames->port);
    advance(frames);
}

static void start(void *machine, const struct job *job)
{
    struct frames *frames = machine;

    assert(job->kind != JOB_KEY);
    if (job->kind == JOB_UNKEY) {
        report_done(frames->port);
        return;
    }
    frames->job = *job;
    frames->stage = JOB_WAITING;
    if (frames->script_length == 0)
        advance(frames);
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
        if (just_heard(frames, "2E0;"))
            frames->realigns_left = 0;
        else if (!just_heard(frames, "FTCFG;"))
            continue;
        frames->has_answered = true;
        frames->firmware = FIRMWARE_1_6;
        ft757_report_firmware(frames->port, frames->firmware);
    }
}

const struct driver ft757_frame_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .events = { .bytes = on_bytes, .deadline = advance },
};

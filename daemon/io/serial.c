#include "daemon/io/serial.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/log.h"
#include "daemon/io/open_error.h"
#include "daemon/io/port_gate.h"
#include "daemon/io/tty.h"

#define BACKLOG_MAX 4096
/* CTS and DSR cannot wake the loop, and on USB each look at them is a blocking transfer. */
#define INPUT_POLL_PERIOD (25 * MILLISECONDS)

static const int modem_bits[] = {
    [PIN_RTS] = TIOCM_RTS, [PIN_DTR] = TIOCM_DTR, [PIN_CTS] = TIOCM_CTS, [PIN_DSR] = TIOCM_DSR
};

struct serial {
    struct device device;
    const struct wiring *wiring;
    line_mask outputs, inputs; /* those on this port's pins */
    line_mask active;
    struct port_gate gate;
    struct tty tty;
    uv_poll_t *watch; /* NULL while the port is closed */
    struct text backlog;
    struct timer input_poll;
    bool warned_of_pty;
};

static struct serial *serial_of(struct device *device)
{
    return CONTAINER_OF(device, struct serial, device);
}

static void lose(struct serial *serial, const char *cause)
{
    struct outcome why;

    outcome_set(&why, REASON_OFFLINE, "lost %s: %s; check the adapter and its cable",
                serial->wiring->device, cause);
    if (serial->tty.port)
        port_gate_note_failure(&serial->gate, &why);
    serial->device.host->lost(serial->device.host, &serial->device, &why);
}

/* Modem lines */

/* The TIOCM_ bits of those pins in `which` that are high when the lines are as in `active`. */
static int high_pins(const struct serial *serial, line_mask which, line_mask active)
{
    int high = 0;

    for (int line = 0; line < LINES_MAX; line++) {
        const struct pin *pin = &serial->wiring->pins[line];

        if ((which & LINE_BIT(line)) && ((active & LINE_BIT(line)) != 0) != pin->active_low)
            high |= modem_bits[pin->kind];
    }
    return high;
}

static bool drive(const struct serial *serial, line_mask which, line_mask active)
{
    int high = high_pins(serial, which, active);

    return tty_set_modem_lines(&serial->tty, high | high_pins(serial, which, ~active), high);
}

static bool set_lines(struct device *device, line_mask which, line_mask active)
{
    struct serial *serial = serial_of(device);

    which &= serial->outputs;
    if (!which)
        return true;
    if (!serial->watch)
        return false;
    if (!serial->tty.port)
        return !(which & active);
    /* Only changes are sent, and every unkey: another program's open may have raised the pin. */
    if (!drive(serial, which & ((serial->active ^ active) | (KEYING_LINES & ~active)), active)) {
        lose(serial, strerror(errno));
        return false;
    }
    serial->active = (serial->active & ~which) | (active & which);
    return true;
}

static void force_idle(struct device *device, line_mask which)
{
    struct serial *serial = serial_of(device);

    if (serial->watch && serial->tty.port)
        drive(serial, which & serial->outputs, 0);
}

static void sample_inputs(struct serial *serial)
{
    int high;

    if (ioctl(serial->tty.fd, TIOCMGET, &high) < 0) {
        lose(serial, strerror(errno));
        return;
    }
    serial->active &= ~serial->inputs;
    for (int line = 0; line < LINES_MAX; line++) {
        const struct pin *pin = &serial->wiring->pins[line];

        if (((high & modem_bits[pin->kind]) != 0) != pin->active_low)
            serial->active |= serial->inputs & LINE_BIT(line);
    }
    timer_start(&serial->input_poll, INPUT_POLL_PERIOD);
}

static void on_input_poll(void *context)
{
    struct serial *serial = context;
    line_mask before = serial->active;

    sample_inputs(serial);
    if (serial->active != before)
        serial->device.host->inputs_changed(serial->device.host);
}

static line_mask read_inputs(struct device *device)
{
    return serial_of(device)->active & serial_of(device)->inputs;
}

/* Bytes */

static void on_ready(uv_poll_t *watch, int status, int events);

static void send_backlog(struct serial *serial)
{
    ssize_t count = write(serial->tty.fd, serial->backlog.data, serial->backlog.length);

    if (count > 0)
        text_drop_front(&serial->backlog, (size_t)count);
    else if (count < 0 && errno != EAGAIN && errno != EINTR)
        lose(serial, strerror(errno));
    uv_poll_start(serial->watch, UV_READABLE | (serial->backlog.length ? UV_WRITABLE : 0),
                  on_ready);
}

void serial_write(struct device *device, const uint8_t *bytes, size_t count)
{
    struct serial *serial = serial_of(device);

    if (!serial->watch || count == 0)
        return;
    if (serial->backlog.length > BACKLOG_MAX) {
        lose(serial, "it has stopped taking bytes");
        return;
    }
    text_add_bytes(&serial->backlog, bytes, count);
    send_backlog(serial);
}

/* The kernel sends the last piece before it closes the port. */
void serial_say_last_words(struct device *device, const struct last_words *words)
{
    const struct serial *serial = serial_of(device);

    for (const char *const *piece = words->pieces; serial->watch && piece && *piece; piece++) {
        poll(NULL, 0, (int)(words->pause / MILLISECONDS));
        if (write(serial->tty.fd, *piece, strlen(*piece)) < 0 && errno != EAGAIN)
            return;
    }
}

void serial_set_format(struct device *device, struct serial_format format)
{
    struct serial *serial = serial_of(device);
    int idle_high = high_pins(serial, serial->outputs, 0);
    int error = serial->watch ? tty_set_format(&serial->tty, format, idle_high) : 0;

    if (error)
        lose(serial, strerror(error));
}

static void receive(struct serial *serial)
{
    uint8_t bytes[256];
    ssize_t count = read(serial->tty.fd, bytes, sizeof bytes);

    if (count == 0)
        lose(serial, "it was unplugged or closed");
    else if (count < 0 && errno != EAGAIN && errno != EINTR)
        lose(serial, strerror(errno));
    else if (count > 0 && serial->wiring->serial.baud > 0)
        serial->device.host->bytes(serial->device.host, bytes, (size_t)count);
}

static void on_ready(uv_poll_t *watch, int status, int events)
{
    struct serial *serial = watch->data;

    if (status < 0) {
        lose(serial, "it was unplugged or closed");
        return;
    }
    if (events & UV_WRITABLE)
        send_backlog(serial);
    if (events & UV_READABLE)
        receive(serial);
}

/* Opening and closing */

static void start_modem_lines(struct serial *serial)
{
    if (serial->tty.port && serial->inputs)
        sample_inputs(serial);
    if (serial->tty.port || !(serial->inputs | serial->outputs) || serial->warned_of_pty)
        return;
    serial->warned_of_pty = true;
    log_warning("radio %s: %s is a pseudo-terminal, which has no RTS, DTR, CTS or DSR; lines wired "
                "to them stay idle",
                serial->device.host->name, serial->wiring->device);
}

static enum open_result open_and_watch(struct serial *serial, struct outcome *why)
{
    const struct wiring *wiring = serial->wiring;
    enum open_result result = tty_open(&serial->tty, wiring->device, wiring->serial,
                                       high_pins(serial, serial->outputs, 0), why);

    if (result != OPEN_DONE)
        return result;
    serial->watch = fd_watch_start(serial->device.host->loop, serial->tty.fd, on_ready, serial);
    if (serial->watch)
        return OPEN_DONE;
    explain_open_error(why, wiring->device, "a serial port", errno);
    tty_close(&serial->tty);
    return OPEN_FAILED_LATE;
}

static bool open_serial(struct device *device, struct outcome *why)
{
    struct serial *serial = serial_of(device);

    if (!port_gate_allows(&serial->gate, why))
        return false;
    enum open_result result = open_and_watch(serial, why);

    if (result == OPEN_FAILED) {
        port_gate_note_refusal(&serial->gate, why);
    } else if (result == OPEN_FAILED_LATE) {
        port_gate_note_failure(&serial->gate, why);
    } else {
        port_gate_note_open(&serial->gate);
        start_modem_lines(serial);
    }
    return result == OPEN_DONE;
}

static void close_serial(struct device *device)
{
    struct serial *serial = serial_of(device);

    port_gate_stop(&serial->gate);
    if (!serial->watch)
        return;
    fd_watch_end(serial->watch);
    serial->watch = NULL;
    serial->active = 0;
    timer_stop(&serial->input_poll);
    text_free(&serial->backlog);
    tty_close(&serial->tty);
}

static void warn_of_inverted_keys(const struct serial *serial)
{
    for (int line = 0; line < LINES_MAX; line++) {
        const struct pin *pin = &serial->wiring->pins[line];

        if ((serial->outputs & KEYING_LINES & LINE_BIT(line)) && pin->active_low)
            log_warning("radio %s: %s is inverted, so the radio is keyed whenever %s is low: from "
                        "boot until shackd starts, and after a replug; invert it in the interface",
                        serial->device.host->name, pin->label,
                        pin->kind == PIN_RTS ? "RTS" : "DTR");
    }
}

struct device *serial_create(struct device_host *host)
{
    static const struct device_ops ops = { .open = open_serial,
                                           .close = close_serial,
                                           .set_lines = set_lines,
                                           .force_idle = force_idle,
                                           .read_inputs = read_inputs };
    const struct wiring *wiring = host->wiring;
    struct serial *serial = must_alloc(sizeof *serial);
    line_mask own = 0;

    for (int line = 0; line < LINES_MAX; line++) {
        if (modem_bits[wiring->pins[line].kind])
            own |= wiring->wired & LINE_BIT(line);
    }
    serial->device = (struct device){ &ops, host };
    serial->wiring = wiring;
    serial->gate =
        (struct port_gate){ .loop = host->loop, .clock = host->clock, .path = wiring->device };
    serial->outputs = own & wiring->outputs;
    serial->inputs = own & ~wiring->outputs;
    timer_init(&serial->input_poll, host->clock, on_input_poll, serial);
    warn_of_inverted_keys(serial);
    return &serial->device;
}

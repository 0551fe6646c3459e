#include "daemon/io/sim_host.h"

#include <stdlib.h>
#include <string.h>

#include "backends/sim_argument.h"
#include "daemon/io/log.h"

#define LINE_DELAY (5 * MICROSECONDS)
#define LANE_SIZE 4096
#define NOISE_SEED 0x2545f491U

/* Bytes, or states of the lines, on their way in one direction. */
struct lane {
    struct sim_host *host;
    void (*arrive)(struct sim_host *host, uint32_t value);
    struct timer timer;
    size_t first, count;
    struct passenger {
        nanos due;
        uint32_t value;
    } queue[LANE_SIZE];
};

struct sim_host {
    struct port port;
    struct clock *clock;
    const char *name;
    const struct simulator *simulator;
    void *machine;
    const struct sim_peer *peer;
    void *context;

    /* When the event in hand was due. A late loop must not distort the radio's timing. */
    nanos now;
    struct timer deadline, news;
    unsigned violations_logged;

    struct lane bytes_to_radio, bytes_to_computer, lines_to_radio, lines_to_computer;
    line_mask computer_drives, radio_drives, radio_sees;

    bool cable_cut, replies_cut;
    int lose_in, lose_reply_in; /* counts down to the byte that is lost; 0 for none */
    uint32_t noise;
};

static void advance(struct sim_host *host, nanos when)
{
    if (when > host->now)
        host->now = when;
}

/* Lanes */

static struct passenger *lane_last(struct lane *lane)
{
    return &lane->queue[(lane->first + lane->count - 1) % LANE_SIZE];
}

static void lane_add(struct lane *lane, nanos due, uint32_t value)
{
    lane->count++;
    *lane_last(lane) = (struct passenger){ due, value };
    if (lane->count == 1)
        timer_start_at(&lane->timer, due);
}

static void on_lane_due(void *context)
{
    struct lane *lane = context;
    struct passenger passenger = lane->queue[lane->first];

    lane->first = (lane->first + 1) % LANE_SIZE;
    if (--lane->count > 0)
        timer_start_at(&lane->timer, lane->queue[lane->first].due);
    advance(lane->host, passenger.due);
    lane->arrive(lane->host, passenger.value);
}

static void lane_init(struct lane *lane, struct sim_host *host,
                      void (*arrive)(struct sim_host *host, uint32_t value))
{
    lane->host = host;
    lane->arrive = arrive;
    timer_init(&lane->timer, host->clock, on_lane_due, lane);
}

static struct serial_format radio_format(const struct sim_host *host)
{
    if (!host->simulator->serial)
        return (struct serial_format){ 0 };
    return host->simulator->serial(host->machine);
}

/* A byte waits for those before it. A full lane drops it, as a full UART would. */
static void send_byte(struct lane *lane, nanos start, uint8_t byte)
{
    struct serial_format format = radio_format(lane->host);

    if (format.baud == 0 || lane->count == LANE_SIZE)
        return;
    if (lane->count > 0 && lane_last(lane)->due > start)
        start = lane_last(lane)->due;
    lane_add(lane, start + serial_time(format, 1), byte);
}

/* A full lane merges changes, so that the last state always arrives. */
static void send_lines(struct lane *lane, nanos start, line_mask active)
{
    if (lane->host->cable_cut)
        active = 0;
    if (lane->count == LANE_SIZE)
        lane_last(lane)->value = active;
    else
        lane_add(lane, start + LINE_DELAY, active);
}

/* Arrivals */

static void after_event(struct sim_host *host)
{
    struct sim_view view = sim_host_view(host);

    if (view.violations > host->violations_logged)
        log_warning("simulator %s: protocol violation: %s", host->name, view.last_violation);
    host->violations_logged = view.violations;
    if (host->peer->changed && !timer_is_running(&host->news))
        timer_start_at(&host->news, host->now);
}

static bool is_lost(int *countdown)
{
    return *countdown > 0 && --*countdown == 0;
}

static void byte_reaches_radio(struct sim_host *host, uint32_t value)
{
    uint8_t byte = (uint8_t)value;

    if (is_lost(&host->lose_in) || host->cable_cut || !host->simulator->events.bytes)
        return;
    host->simulator->events.bytes(host->machine, &byte, 1);
    after_event(host);
}

static void byte_reaches_computer(struct sim_host *host, uint32_t value)
{
    uint8_t byte = (uint8_t)value;

    if (!host->cable_cut && host->peer->bytes)
        host->peer->bytes(host->context, &byte, 1);
}

static void lines_reach_radio(struct sim_host *host, line_mask active)
{
    if (active == host->radio_sees)
        return;
    host->radio_sees = active;
    if (host->simulator->events.lines)
        host->simulator->events.lines(host->machine, port_read_lines(&host->port));
    after_event(host);
}

static void lines_reach_computer(struct sim_host *host, line_mask active)
{
    if (host->peer->lines)
        host->peer->lines(host->context, active);
}

static void on_deadline(void *context)
{
    struct sim_host *host = context;

    advance(host, host->deadline.due);
    host->simulator->events.deadline(host->machine);
    after_event(host);
}

static void on_news(void *context)
{
    struct sim_host *host = context;

    host->peer->changed(host->context);
}

/* The simulator's port */

static struct sim_host *host_of(struct port *port)
{
    return CONTAINER_OF(port, struct sim_host, port);
}

static nanos radio_now(struct port *port)
{
    return host_of(port)->now;
}

static void radio_write(struct port *port, const uint8_t *bytes, size_t count)
{
    struct sim_host *host = host_of(port);

    for (size_t i = 0; i < count && !host->replies_cut; i++) {
        if (!is_lost(&host->lose_reply_in))
            send_byte(&host->bytes_to_computer, host->now, bytes[i]);
    }
}

static void radio_set_lines(struct port *port, line_mask which, line_mask active)
{
    struct sim_host *host = host_of(port);
    line_mask drives = (host->radio_drives & ~which) | active;

    if (drives != host->radio_drives)
        send_lines(&host->lines_to_computer, host->now, drives);
    host->radio_drives = drives;
}

static line_mask radio_read_lines(struct port *port)
{
    return host_of(port)->radio_sees | host_of(port)->radio_drives;
}

static void radio_set_deadline(struct port *port, nanos when)
{
    timer_start_at(&host_of(port)->deadline, when);
}

static void radio_log(struct port *port, enum log_level level, const char *message)
{
    log_at(level, "simulator %s: %s", host_of(port)->name, message);
}

static const struct port_ops radio_port_ops = {
    .now = radio_now,
    .write = radio_write,
    .set_lines = radio_set_lines,
    .read_lines = radio_read_lines,
    .set_deadline = radio_set_deadline,
    .log = radio_log,
};

/* Faults of the cable */

static uint8_t next_noise(struct sim_host *host)
{
    host->noise = host->noise * 1664525U + 1013904223U;
    return (uint8_t)(host->noise >> 24);
}

static bool control_cable(void *context, const char *argument, struct outcome *outcome)
{
    struct sim_host *host = context;
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    host->cable_cut = !on;
    send_lines(&host->lines_to_radio, host->now, host->computer_drives);
    send_lines(&host->lines_to_computer, host->now, host->radio_drives);
    return true;
}

static bool control_replies(void *context, const char *argument, struct outcome *outcome)
{
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    ((struct sim_host *)context)->replies_cut = !on;
    return true;
}

static bool control_lose(void *context, const char *argument, struct outcome *outcome)
{
    return sim_parse_number(argument, 1, LANE_SIZE, &((struct sim_host *)context)->lose_in,
                            outcome);
}

static bool control_lose_reply(void *context, const char *argument, struct outcome *outcome)
{
    return sim_parse_number(argument, 1, LANE_SIZE, &((struct sim_host *)context)->lose_reply_in,
                            outcome);
}

static bool control_noise(void *context, const char *argument, struct outcome *outcome)
{
    struct sim_host *host = context;
    int count;

    if (radio_format(host).baud == 0)
        return outcome_fail(outcome, REASON_UNSUPPORTED, "this radio has no serial port");
    if (!sim_parse_number(argument, 1, LANE_SIZE, &count, outcome))
        return false;
    while (count-- > 0)
        send_byte(&host->bytes_to_computer, host->now, next_noise(host));
    return true;
}

static bool control_inhibit(void *context, const char *argument, struct outcome *outcome)
{
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    radio_set_lines(&((struct sim_host *)context)->port, LINE_INHIBIT, on ? LINE_INHIBIT : 0);
    return true;
}

const struct sim_control sim_cable_controls[] = {
    { "inhibit", "on|off", "Works the switch on the inhibit line.", control_inhibit },
    { "cable", "on|off", "While off, no byte or line crosses the cable.", control_cable },
    { "replies", "on|off", "While off, the radio's bytes are lost.", control_replies },
    { "lose", "N", "Loses the Nth next byte to the radio.", control_lose },
    { "lose-reply", "N", "Loses the Nth next byte from the radio.", control_lose_reply },
    { "noise", "N", "Sends N random bytes to the computer.", control_noise },
    { 0 },
};

/* The computer's side */

struct sim_host *sim_host_create(struct clock *clock, const char *name, const struct model *model,
                                 const void *settings, const struct sim_peer *peer, void *context)
{
    struct sim_host *host = must_alloc(sizeof *host);

    host->port.ops = &radio_port_ops;
    host->clock = clock;
    host->name = name;
    host->simulator = model->simulator;
    host->peer = peer;
    host->context = context;
    host->now = clock_now(clock);
    host->noise = NOISE_SEED;
    timer_init(&host->deadline, clock, on_deadline, host);
    timer_init(&host->news, clock, on_news, host);
    lane_init(&host->bytes_to_radio, host, byte_reaches_radio);
    lane_init(&host->bytes_to_computer, host, byte_reaches_computer);
    lane_init(&host->lines_to_radio, host, lines_reach_radio);
    lane_init(&host->lines_to_computer, host, lines_reach_computer);
    host->machine = host->simulator->create(&host->port, settings);
    return host;
}

void sim_host_destroy(struct sim_host *host)
{
    timer_stop(&host->deadline);
    timer_stop(&host->news);
    timer_stop(&host->bytes_to_radio.timer);
    timer_stop(&host->bytes_to_computer.timer);
    timer_stop(&host->lines_to_radio.timer);
    timer_stop(&host->lines_to_computer.timer);
    free(host->machine);
    free(host);
}

void sim_host_send(struct sim_host *host, int baud, const uint8_t *bytes, size_t count)
{
    bool garbled = baud != 0 && baud != radio_format(host).baud;
    nanos now = clock_now(host->clock);

    for (size_t i = 0; i < count; i++)
        send_byte(&host->bytes_to_radio, now, garbled ? next_noise(host) : bytes[i]);
}

void sim_host_set_lines(struct sim_host *host, line_mask active)
{
    if (active != host->computer_drives)
        send_lines(&host->lines_to_radio, clock_now(host->clock), active);
    host->computer_drives = active;
}

static const struct sim_control *find_control(const struct sim_control *table, const char *name)
{
    for (; table && table->name; table++) {
        if (strcmp(table->name, name) == 0)
            return table;
    }
    return NULL;
}

static void list_controls(const struct sim_control *table, struct text *out)
{
    for (; table && table->name; table++)
        text_printf(out, "%s%s", out->length > 0 ? ", " : "", table->name);
}

static bool refuse_control(const struct sim_host *host, const char *name, struct outcome *outcome)
{
    struct text known = { 0 };

    list_controls(host->simulator->controls, &known);
    list_controls(sim_cable_controls, &known);
    outcome_set(outcome, REASON_INVALID, "there is no control \"%.30s\"; use one of %s", name,
                text_string(&known));
    text_free(&known);
    return false;
}

static bool run_control(struct sim_host *host, const char *name, const char *argument,
                        struct outcome *outcome)
{
    const struct sim_control *own = find_control(host->simulator->controls, name);
    const struct sim_control *control = own ? own : find_control(sim_cable_controls, name);

    if (!control)
        return refuse_control(host, name, outcome);
    advance(host, clock_now(host->clock));
    if (!control->run(own ? host->machine : host, argument, outcome))
        return false;
    after_event(host);
    return true;
}

bool sim_host_control(struct sim_host *host, const char *line, struct outcome *outcome)
{
    static const char blanks[] = " \t\r\n";
    char *name = must_strdup(line + strspn(line, blanks));

    for (size_t end = strlen(name); end > 0 && strchr(blanks, name[end - 1]); end--)
        name[end - 1] = '\0';
    char *name_end = name + strcspn(name, blanks);
    const char *argument = name_end + strspn(name_end, blanks);

    *name_end = '\0';
    bool done = run_control(host, name, argument, outcome);
    free(name);
    return done;
}

struct sim_view sim_host_view(const struct sim_host *host)
{
    struct sim_view view = { 0 };

    host->simulator->observe(host->machine, &view);
    return view;
}

#include "backends/ft757gx/kenwood.h"

#define FILLER "ZZZZZZZZZZZZZZ;"

#define STATUS_REPLY "IF000#######################b?b######;"
#define COLUMN_CHANNEL 26
#define COLUMN_TRANSMITTING 28
#define COLUMN_VFO 30

#define SILENCES_WHEN_ONLINE 3
#define SILENCES_WHEN_LOOKING 2
#define CHECK_SILENCES 2

#define KEYED_POLL_INTERVAL (100 * MILLISECONDS)
#define POLL_OVERDUE (1 * SECONDS)
#define KNOB_STEP_WAIT (30 * MILLISECONDS)

static nanos now(const struct kenwood *radio)
{
    return port_now(radio->link.port);
}

void kenwood_tell(struct kenwood *radio, const char *command, nanos pause)
{
    radio->link_state = LINK_PAUSING;
    kenwood_link_tell(&radio->link, command, pause);
}

void kenwood_ask(struct kenwood *radio, const char *command, const char *pattern,
                 kenwood_handler *on_reply)
{
    radio->link_state = LINK_ASKING;
    radio->on_reply = on_reply;
    kenwood_link_ask(&radio->link, command, pattern);
}

/* Reading */

bool kenwood_status_has_freq(const struct kenwood *radio)
{
    return radio->firmware == FIRMWARE_1_3 || !radio->on_vfo_b;
}

static void publish(struct kenwood *radio, freq_t freq)
{
    bool tuning = radio->setbacks > 0 && radio->step >= STEP_TUNE && radio->step < STEP_KEY;

    radio->freq = freq;
    /* A tuning that went astray is about to be put right, and is no turn of the dial. */
    if (!tuning)
        report_freq(radio->port, freq);
    report_transmitting(radio->port, radio->transmitting);
    report_detail(radio->port, "panel_vfo", value_text(radio->on_vfo_b ? "B" : "A"));
    ft757_report_firmware(radio->port, radio->firmware);
    report_detail(radio->port, DETAIL_WEARS_EEPROM,
                  radio->firmware == FIRMWARE_1_3 ? value_bool(true)
                                                  : (struct value){ VALUE_NONE });
    radio->online = true;
    report_online(radio->port);
}

static void publish_status(struct kenwood *radio)
{
    radio->freq_due = !kenwood_status_has_freq(radio);
    if (radio->online)
        report_transmitting(radio->port, radio->transmitting);
    if (!radio->freq_due)
        publish(radio, radio->status_freq);
}

static void on_tuned_freq(struct kenwood *radio, const char *reply)
{
    radio->freq_due = false;
    publish(radio, kenwood_reply_freq(reply));
}

static void watch_transmitter(struct kenwood *radio)
{
    bool asked_for = radio->keyed || radio->step == STEP_KEY_VERIFY ||
                     (port_read_lines(radio->link.port) & LINE_PTT);

    if (radio->keyed && !radio->transmitting) {
        kenwood_report_dropout(radio);
        kenwood_unkey(radio);
    } else if (radio->transmitting && !asked_for && !radio->stray_handled) {
        kenwood_unkey(radio);
    }
    radio->stray_handled = radio->transmitting && !asked_for;
}

static void on_status(struct kenwood *radio, const char *reply)
{
    bool after_rx = radio->round == ROUND_READ && radio->round_unkeys;

    if (radio->round == ROUND_READ)
        radio->round = ROUND_OVER;
    radio->status_freq = kenwood_reply_freq(reply);
    radio->transmitting = reply[COLUMN_TRANSMITTING] == '1';
    radio->on_vfo_b = reply[COLUMN_VFO] == '1';
    radio->channel = (reply[COLUMN_CHANNEL] - '0') * 10 + reply[COLUMN_CHANNEL + 1] - '0';
    radio->read_at = now(radio);
    radio->poll_put_off = false;
    if (radio->online)
        publish_status(radio);
    watch_transmitter(radio);
    kenwood_job_status(radio, after_rx);
}

void kenwood_ask_status(struct kenwood *radio)
{
    kenwood_ask(radio, "IF;", STATUS_REPLY, on_status);
}

/* Rounds */

void kenwood_unkey(struct kenwood *radio)
{
    bool under_way = radio->round != ROUND_OVER && radio->round_unkeys;

    radio->keyed = false;
    radio->round_unkeys = true;
    if (!under_way && radio->round != ROUND_FILLER)
        radio->round = ROUND_RX;
}

static void send_rx(struct kenwood *radio, nanos pause)
{
    radio->rx_sent = true;
    kenwood_tell(radio, "RX;", pause);
}

struct last_words ft757_kenwood_last_words(const struct ft757_options *options)
{
    static const char *const round[] = { FILLER, "RX;", ";", "RX;", NULL };
    /* The radio is deaf while it answers, and the crash may have come just after a question. */
    nanos exchange = serial_time(ft757_serial(options->baud), sizeof FILLER + sizeof STATUS_REPLY);

    return (struct last_words){ round, exchange + options->command_gap };
}

static void send_round_step(struct kenwood *radio)
{
    nanos gap = radio->options->command_gap;
    nanos left_to_settle = radio->options->ptt_settle - 2 * gap;

    if (!radio->round_unkeys && (radio->round == ROUND_RX || radio->round == ROUND_RX_AGAIN))
        radio->round++;
    switch (radio->round) {
    case ROUND_FILLER:
        kenwood_tell(radio, FILLER, gap);
        break;
    case ROUND_RX:
        send_rx(radio, gap);
        break;
    case ROUND_BLANK:
        kenwood_tell(radio, ";", gap);
        break;
    case ROUND_RX_AGAIN:
        send_rx(radio, left_to_settle > gap ? left_to_settle : gap);
        break;
    default:
        kenwood_ask_status(radio);
        return;
    }
    radio->round++;
}

/* Checks */

static void end_checks(struct kenwood *radio)
{
    radio->check = CHECK_OVER;
    radio->check_silences = 0;
    if (!radio->online)
        publish_status(radio);
}

static void take_version(struct kenwood *radio, enum firmware firmware)
{
    radio->firmware = firmware;
    if (firmware == FIRMWARE_1_3)
        radio->check = CHECK_LOCK;
    else
        end_checks(radio);
}

static void on_version(struct kenwood *radio, const char *reply)
{
    take_version(radio, reply[2] == '0' || reply[2] == '1' ? FIRMWARE_1_3 : FIRMWARE_1_6);
}

static void on_lock(struct kenwood *radio, const char *reply)
{
    radio->lock_flag = reply[2];
    radio->check++;
}

/* Setting the lock flag to what it is shows that long commands work, and changes nothing. */
static void send_check(struct kenwood *radio)
{
    if (radio->check == CHECK_VERSION) {
        kenwood_ask(radio, "FR;", "FR?;", on_version);
    } else if (radio->check == CHECK_LOCK) {
        kenwood_ask(radio, "LK;", "LKb;", on_lock);
    } else if (radio->check == CHECK_LONG_COMMAND) {
        kenwood_ask(radio, radio->lock_flag == '1' ? "LK1;" : "LK0;", "LKb;", on_lock);
    } else {
        kenwood_tell(radio, "AI0;", radio->options->command_gap);
        end_checks(radio);
    }
}

/* Silence */

static void explain_silence(const struct kenwood *radio, struct outcome *why)
{
    int baud = radio->link.serial.baud;

    if (radio->round == ROUND_OVER && radio->check == CHECK_LONG_COMMAND)
        outcome_set(why, REASON_OFFLINE,
                    "firmware 1.3 has started in a state where only 3-byte commands work; switch "
                    "it on with VFO A/B held, which also toggles the CAT mode, until it is in "
                    "Kenwood mode");
    else if (radio->round == ROUND_OVER && radio->check == CHECK_LOCK)
        outcome_set(why, REASON_OFFLINE,
                    "it does not answer as firmware 1.3 does; set firmware = auto");
    else if (radio->link.heard > 0)
        outcome_set(why, REASON_OFFLINE,
                    "its replies are garbled; check that its rate is %d baud and that the reply "
                    "wire is sound, or switch its power off and on",
                    baud);
    else
        outcome_set(why, REASON_OFFLINE,
                    "it does not answer; check its power, that it is in Kenwood mode at %d baud, "
                    "the reply wire, and that no PMS scan is running",
                    baud);
}

static void go_offline(struct kenwood *radio)
{
    struct outcome why;

    explain_silence(radio, &why);
    if (radio->keyed)
        report_tx_fault(radio->port, "the radio stopped answering while it was keyed");
    radio->keyed = radio->online = radio->freq_due = false;
    radio->silences = radio->check_silences = 0;
    report_offline(radio->port, "%s", why.message);
    kenwood_job_offline(radio, why.message);
}

static void lose_step(struct kenwood *radio, bool unkey)
{
    radio->round = ROUND_FILLER;
    radio->round_unkeys = unkey;
    radio->check = CHECK_VERSION;
    radio->stray_handled = false;
}

static void on_silence(struct kenwood *radio)
{
    bool in_round = radio->round != ROUND_OVER;
    bool was_unkeying = in_round && radio->round_unkeys;
    int allowed = radio->online ? SILENCES_WHEN_ONLINE : SILENCES_WHEN_LOOKING;

    radio->silences++;
    if (radio->on_reply == on_version || radio->on_reply == on_lock)
        radio->check_silences++;
    if (radio->silences >= allowed || radio->check_silences >= CHECK_SILENCES)
        go_offline(radio);
    else
        port_log(radio->link.port, LOG_DEBUG, "no reply; getting back in step");
    lose_step(radio, was_unkeying || !radio->online);
    kenwood_job_silence(radio);
}

/* What to send next */

static nanos poll_due(const struct kenwood *radio)
{
    nanos interval = radio->options->poll_interval;

    if (radio->keyed && interval > KEYED_POLL_INTERVAL)
        interval = KEYED_POLL_INTERVAL;
    return radio->read_at + interval;
}

/* A tuning that has waited for another should not wait for a poll too. If a knob is still turning,
 * a new step soon takes its place, and the poll delays only that. If not, the tuning goes first. */
static void put_off_poll(struct kenwood *radio)
{
    nanos knob_at_rest = radio->job_ended_at + KNOB_STEP_WAIT;

    if (now(radio) < knob_at_rest) {
        port_set_deadline(radio->link.port, knob_at_rest);
        return;
    }
    radio->poll_put_off = true;
    kenwood_job_send(radio);
}

static void advance(struct kenwood *radio)
{
    radio->link_state = LINK_IDLE;
    if (radio->round == ROUND_OVER && radio->check == CHECK_VERSION &&
        radio->options->firmware != FIRMWARE_UNKNOWN)
        take_version(radio, radio->options->firmware);

    bool needs_freq = radio->step >= STEP_FUNCTION_LOOK && radio->freq_due;
    if (radio->step == STEP_FUNCTION_JUDGE && !needs_freq)
        kenwood_function_judge(radio);

    bool job_ready = radio->step != STEP_NONE && radio->online && !needs_freq;
    /* Jobs go before polls, but not for so long that a fault stays hidden. */
    bool poll_overdue = now(radio) >= poll_due(radio) + POLL_OVERDUE;

    if (radio->round != ROUND_OVER)
        send_round_step(radio);
    else if (radio->check != CHECK_OVER)
        send_check(radio);
    else if (job_ready && !poll_overdue)
        kenwood_job_send(radio);
    else if (job_ready && radio->was_queued && !radio->poll_put_off)
        put_off_poll(radio);
    else if (radio->awaits_next_job)
        port_wait(radio->link.port, 0);
    else if (radio->freq_due) /* 1.6 answers FA; with the tuned frequency, even of a memory */
        kenwood_ask(radio, "FA;", FA_REPLY, on_tuned_freq);
    else if (now(radio) >= poll_due(radio))
        kenwood_ask_status(radio);
    else
        port_set_deadline(radio->link.port, poll_due(radio));
}

/* Events */

static void init(void *machine, struct driver_port *port, const struct ft757_options *options)
{
    *(struct kenwood *)machine = (struct kenwood){ .port = port, .options = options };
}

static void connected(void *machine)
{
    struct kenwood *radio = machine;
    const struct ft757_options *options = radio->options;

    *radio = (struct kenwood){
        .port = radio->port,
        .options = options,
        .link = { &radio->port->port, ft757_serial(options->baud), options->reply_timeout },
    };
    lose_step(radio, true);
    advance(radio);
}

static void start(void *machine, const struct job *job)
{
    struct kenwood *radio = machine;

    kenwood_job_begin(radio, job);
    if (radio->link_state == LINK_IDLE)
        advance(radio);
}

static void hurry(void *machine)
{
    kenwood_job_hurry(machine);
}

static bool withdraw(void *machine)
{
    return kenwood_job_withdraw(machine);
}

static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    struct kenwood *radio = machine;

    if (!kenwood_link_take(&radio->link, bytes, count))
        return;
    radio->silences = 0;
    radio->on_reply(radio, radio->link.reply);
    advance(radio);
}

static void on_deadline(void *machine)
{
    struct kenwood *radio = machine;

    radio->awaits_next_job = false;
    if (radio->link_state == LINK_ASKING)
        on_silence(radio);
    advance(radio);
}

const struct cat_driver ft757_kenwood_driver = {
    .size = sizeof(struct kenwood),
    .init = init,
    .connected = connected,
    .start = start,
    .hurry = hurry,
    .withdraw = withdraw,
    .events = { .bytes = on_bytes, .deadline = on_deadline },
};

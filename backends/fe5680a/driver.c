/* Decides what goes on the line and when: words and their read-back, polls, and retries. */
#include <assert.h>

#include "backends/fe5680a/link.h"
#include "backends/fe5680a/unit.h"

#define TRIES 3
/* The pause between looks for a silent unit. Every tenth is for the kind that it was not. */
#define SEARCH_PAUSE (250 * MILLISECONDS)
#define LOOKS_FOR_ONE_KIND 10
/* An edge that is this late is not coming: its pattern has been stopped. */
#define EDGE_GRACE (1 * SECONDS)
#define SILENCE_LIMIT (2 * SECONDS)

enum stage {
    STAGE_NONE,
    STAGE_TO_WRITE,
    STAGE_WRITING,
    STAGE_READING_BACK,
};

struct fe5680a {
    struct driver_port *port;
    const struct fe5680a_settings *settings;
    struct fe5680a_link link;
    struct fe5680a_unit unit;

    /* The job in hand. */
    enum stage stage;
    enum request request;
    unit_value wanted;
    int writes;

    nanos next_poll;
    nanos next_edge;             /* of a pattern, or 0 */
    unsigned misses;             /* readings in a row that failed */
    struct fe5680a_status doubt; /* a surprising status that is to be read again, or zeroes */
    bool says_ok;                /* this unit answers words */
    unsigned words_unanswered;
};

static nanos now(const struct fe5680a *radio)
{
    return port_now(&radio->port->port);
}

/* Choosing the next exchange */

static enum request reading_to_try(const struct fe5680a *radio)
{
    enum fe5680a_variant variant = radio->settings->variant;
    bool other_kind = false;

    if (radio->doubt.reference != 0)
        return REQUEST_STATUS;
    if (variant == VARIANT_AUTO) {
        unsigned period = radio->unit.variant == VARIANT_AUTO ? 2 : LOOKS_FOR_ONE_KIND;

        variant = radio->unit.variant;
        other_kind = radio->misses % period == period - 1;
    }
    return (variant == VARIANT_BINARY) != other_kind ? REQUEST_OFFSET : REQUEST_STATUS;
}

/* Even a poll that gets no answer must be over before a pattern's next edge. */
static nanos poll_time(const struct fe5680a *radio)
{
    nanos start = MAX(radio->next_poll, now(radio));

    if (radio->next_edge == 0 ||
        start + fe5680a_link_reading_time(radio->settings) <= radio->next_edge)
        return start;
    return MAX(start, radio->next_edge + EDGE_GRACE);
}

static bool is_store(enum request request)
{
    return request == REQUEST_STORE || request == REQUEST_STORE_OFFSET;
}

static void begin_write(struct fe5680a *radio)
{
    radio->stage = STAGE_WRITING;
    radio->writes++;
    fe5680a_link_begin(&radio->link, radio->request, radio->wanted);
    radio->doubt = (struct fe5680a_status){ 0 };
    if (is_store(radio->request))
        fe5680a_unit_storing(&radio->unit, radio->wanted);
    if (radio->request != REQUEST_STORE)
        fe5680a_unit_given(&radio->unit, radio->wanted);
}

static void begin_next(struct fe5680a *radio)
{
    nanos when = poll_time(radio);

    if (radio->stage == STAGE_TO_WRITE)
        begin_write(radio);
    else if (radio->stage == STAGE_READING_BACK || when <= now(radio))
        fe5680a_link_begin(&radio->link, reading_to_try(radio), 0);
    else
        port_set_deadline(&radio->port->port, when);
}

/* Ending exchanges */

static void succeed(struct fe5680a *radio)
{
    radio->stage = STAGE_NONE;
    fe5680a_unit_report_details(&radio->unit);
    report_done(radio->port);
    fe5680a_unit_report_freq(&radio->unit);
}

static void go_offline(struct fe5680a *radio, bool garbled)
{
    const char *why = garbled ? "its replies make no sense; check the RS-232 level converter, and "
                                "that nothing else uses the port"
                              : "it does not answer; check its power, the RS-232 level converter, "
                                "and that TX and RX are crossed";

    radio->says_ok = false;
    radio->next_edge = 0;
    radio->next_poll = now(radio) + SEARCH_PAUSE;
    report_detail(radio->port, "output_hz", (struct value){ VALUE_NONE });
    report_offline(radio->port, "%s", why);
    if (radio->stage != STAGE_NONE)
        report_failed(radio->port, REASON_TIMEOUT, "%s", why);
    radio->stage = STAGE_NONE;
}

static void take_miss(struct fe5680a *radio)
{
    radio->next_poll = now(radio);
    if (++radio->misses == TRIES)
        go_offline(radio, radio->link.heard);
    else if (radio->misses > TRIES)
        radio->next_poll += SEARCH_PAUSE;
}

/* An EEPROM is never written twice for one request. */
static void check_write(struct fe5680a *radio)
{
    struct fe5680a_unit *unit = &radio->unit;

    if (unit->value == radio->wanted) {
        if (is_store(radio->request))
            unit->stored = unit->value;
        succeed(radio);
    } else if (radio->writes < TRIES && !is_store(radio->request)) {
        radio->stage = STAGE_TO_WRITE;
    } else {
        radio->stage = STAGE_NONE;
        report_failed(
            radio->port, REASON_RADIO_FAULT,
            "it should have %s but reports %s; check its power and the wire to its RX pin",
            fe5680a_unit_spell(unit, radio->wanted).text,
            fe5680a_unit_spell(unit, unit->value).text);
    }
}

static void take_reading(struct fe5680a *radio, enum fe5680a_variant variant, freq_t reference,
                         unit_value value)
{
    radio->misses = radio->words_unanswered = 0;
    radio->doubt = (struct fe5680a_status){ 0 };
    radio->next_poll = now(radio) + radio->settings->poll_interval;
    fe5680a_unit_read(&radio->unit, variant, reference, value);
    if (radio->stage == STAGE_READING_BACK)
        check_write(radio);
    fe5680a_unit_report_details(&radio->unit);
    fe5680a_unit_report_freq(&radio->unit);
    report_online(radio->port);
}

/* A status has no checksum, so news is believed only when it has been read twice. */
static void take_status(struct fe5680a *radio, struct fe5680a_status status)
{
    struct fe5680a_status doubt = radio->doubt;

    if ((status.reference == radio->unit.reference && status.word == radio->unit.value) ||
        (status.reference == doubt.reference && status.word == doubt.word)) {
        take_reading(radio, VARIANT_PROGRAMMABLE, status.reference, status.word);
        return;
    }
    radio->doubt = status;
    radio->next_poll = now(radio);
    if (doubt.reference != 0)
        take_miss(radio);
}

/* A fast pattern leaves no room for polls. Then only missing OKs can show that the unit is gone. */
static void count_oks(struct fe5680a *radio)
{
    if (radio->link.answered) {
        radio->says_ok = true;
        radio->words_unanswered = 0;
    } else if (radio->says_ok && ++radio->words_unanswered >= TRIES &&
               now(radio) - radio->link.last_heard > SILENCE_LIMIT) {
        radio->misses = TRIES;
        go_offline(radio, false);
    }
}

static void end_exchange(struct fe5680a *radio)
{
    const struct fe5680a_link *link = &radio->link;

    if (link->request != REQUEST_STATUS && link->request != REQUEST_OFFSET) {
        if (radio->stage == STAGE_WRITING)
            radio->stage = STAGE_READING_BACK;
        if (link->request == REQUEST_WORD)
            count_oks(radio);
    } else if (!link->answered) {
        radio->doubt = (struct fe5680a_status){ 0 };
        take_miss(radio);
    } else if (link->request == REQUEST_STATUS) {
        take_status(radio, link->status);
    } else {
        take_reading(radio, VARIANT_BINARY, 0, link->offset);
    }
}

/* Jobs */

static bool plan(struct fe5680a *radio, enum request request, unit_value wanted,
                 struct outcome *outcome)
{
    bool for_binary = request == REQUEST_SET_OFFSET || request == REQUEST_STORE_OFFSET;

    if (for_binary != (radio->unit.variant == VARIANT_BINARY))
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s",
                            for_binary ? "only the binary kind of FE-5680A has an offset; this one "
                                         "is programmable, so set its frequency or calibrate it"
                                       : "this is the binary kind of FE-5680A, which gives a fixed "
                                         "10 MHz and cannot be tuned; set_offset trims it");
    radio->stage = STAGE_TO_WRITE;
    radio->request = request;
    radio->wanted = wanted;
    radio->writes = 0;
    return true;
}

static bool plan_raw_word(struct fe5680a *radio, const char *text, struct outcome *outcome)
{
    uint32_t word = 0;

    if (!word_parse(text, &word, outcome))
        return false;
    if (radio->unit.variant == VARIANT_PROGRAMMABLE) {
        uint32_t highest = word_for_freq(fe5680a_unit_scale(&radio->unit), FE5680A_HIGHEST);

        if (word > highest)
            return outcome_fail(outcome, REASON_OUT_OF_RANGE, "its highest word is %s, for %s",
                                word_in_hex(highest).text, freq_pretty(FE5680A_HIGHEST).text);
    }
    return plan(radio, REQUEST_WORD, word, outcome);
}

static bool plan_job(struct fe5680a *radio, const struct job *job, struct outcome *outcome)
{
    const struct fe5680a_unit *unit = &radio->unit;

    if (job->kind == JOB_TUNE) {
        bool tunes = unit->variant == VARIANT_PROGRAMMABLE;

        return plan(radio, REQUEST_WORD,
                    tunes ? word_for_freq(fe5680a_unit_scale(unit), job->freq) : 0, outcome);
    }
    switch (job->function->id) {
    case FE5680A_SET_WORD:
        return plan_raw_word(radio, job->args[0].text, outcome);
    case FE5680A_STORE_DEFAULT:
        return plan(radio, REQUEST_STORE, unit->value, outcome);
    case FE5680A_SET_OFFSET:
        return plan(radio, REQUEST_SET_OFFSET, job->args[0].number, outcome);
    default:
        return plan(radio, REQUEST_STORE_OFFSET, job->args[0].number, outcome);
    }
}

static bool changes_nothing(const struct fe5680a *radio, const struct job *job)
{
    return job->kind == JOB_UNKEY ||
           (job->kind == JOB_TUNE && radio->unit.variant == VARIANT_BINARY &&
            job->freq == FE5680A_FIXED_OUTPUT);
}

static void start(void *machine, const struct job *job)
{
    struct fe5680a *radio = machine;
    struct outcome refusal;

    assert(radio->stage == STAGE_NONE);
    if (changes_nothing(radio, job)) {
        report_done(radio->port);
    } else if (!plan_job(radio, job, &refusal)) {
        report_failed(radio->port, refusal.reason, "%s", refusal.message);
        fe5680a_unit_report_freq(&radio->unit);
    } else {
        radio->next_edge = MIN(job->next_due, NEVER - EDGE_GRACE);
        if (radio->link.state == LINK_IDLE)
            begin_next(radio);
    }
}

/* Events */

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    struct fe5680a *radio = must_alloc(sizeof *radio);

    radio->port = port;
    radio->settings = setup->settings;
    fe5680a_unit_init(&radio->unit, port, radio->settings);
    return radio;
}

/* What is known of the unit is kept: it may have lost power while its adapter was unplugged. */
static void connected(void *machine)
{
    struct fe5680a *radio = machine;

    *radio = (struct fe5680a){
        .port = radio->port,
        .settings = radio->settings,
        .link = { .port = &radio->port->port, .settings = radio->settings },
        .unit = radio->unit,
    };
    begin_next(radio);
}

static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    fe5680a_link_bytes(&((struct fe5680a *)machine)->link, bytes, count);
}

static void on_deadline(void *machine)
{
    struct fe5680a *radio = machine;

    if (radio->link.state != LINK_IDLE) {
        enum link_progress progress = fe5680a_link_deadline(&radio->link);

        /* A pattern has no time for a read-back: its word is done once it has left the wire. */
        if (radio->stage == STAGE_WRITING && radio->next_edge != 0)
            succeed(radio);
        if (progress == LINK_SENT)
            return;
        end_exchange(radio);
    }
    begin_next(radio);
}

const struct driver fe5680a_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .events = { .bytes = on_bytes, .deadline = on_deadline },
};

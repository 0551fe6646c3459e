/* Commands for single lines, and for traces of them. */
#include <errno.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/shackctl/files.h"
#include "clients/shackctl/order.h"
#include "clients/shackctl/table.h"
#include "protocol/lines/order.h"
#include "protocol/lines/vcd.h"

#define FETCH_EVERY (250 * MILLISECONDS)
#define TRACE_LONGEST (86400 * SECONDS)

static void add_row(struct table *table, const cJSON *line)
{
    bool active = field_flag(line, "active");
    const char *pin = field_text(line, "pin");

    text_add(table_cell(table), field_text(line, "name"));
    text_add(table_cell(table), field_flag(line, "output") ? "out" : "in");
    text_add(table_cell(table), active ? "on" : "off");
    text_add(table_cell(table), *pin ? pin : "-");
    text_add(table_cell(table), active != field_flag(line, "active_low") ? "high" : "low");
    text_add(table_cell(table), field_flag(line, "keys") ? "behind the guard" : "");
}

static bool show_lines(struct session *session, const struct order *order)
{
    static const char *const headings[] = { "LINE", "WAY", "STATE", "PIN", "LEVEL", "" };
    const cJSON *state = session_call(session, "get_state", params_for(order->radio));
    const cJSON *lines =
        state ? session_call(session, "get_lines", params_for(order->radio)) : NULL;
    struct table table = { 0 };

    if (!lines)
        return false;
    if (session->json) {
        session_say_json(session, lines);
    } else if (!first_item(lines)) {
        session_say(session, "%s has no lines", field_text(state, "radio"));
    } else {
        for (size_t i = 0; i < COUNT_OF(headings); i++)
            text_add(table_cell(&table), headings[i]);
        for (const cJSON *line = first_item(lines); line; line = line->next)
            add_row(&table, line);
        table_finish(&table, COUNT_OF(headings), session);
        if (!field_flag(state, "online"))
            session_say(session, "offline, so these may be out of date: %s",
                        field_text(state, "offline_reason"));
    }
    return true;
}

static bool run_lines(struct session *session, struct order *order)
{
    const char *name = order_take(order);
    bool on = false;

    if (!name)
        return show_lines(session, order);
    if (!order_take_switch(order, &on))
        return usage_fail(session, "give on or off after the line \"%.40s\"", name);
    cJSON *params = params_for(order->radio);
    cJSON_AddStringToObject(params, "name", name);
    cJSON_AddBoolToObject(params, "on", on);
    return session_call(session, "set_line", params) && show_lines(session, order);
}

/* Traces */

struct trace {
    struct vcd vcd;
    int count;
    int64_t length_us;
    bool full;
};

static void take_page(struct trace *trace, const char *radio, const cJSON *page)
{
    if (trace->vcd.text.length == 0) {
        const char *names[VCD_WIRES_MAX];
        size_t count = 0;

        for (const cJSON *name = first_item(field(page, "lines")); name && count < VCD_WIRES_MAX;
             name = name->next)
            names[count++] = cJSON_IsString(name) ? name->valuestring : "line";
        vcd_begin(&trace->vcd, radio, names, count);
    }
    for (const cJSON *change = first_item(field(page, "changes")); change; change = change->next) {
        const cJSON *time = first_item(change);

        if (time && time->next)
            vcd_change(&trace->vcd, (int64_t)time->valuedouble, (uint32_t)time->next->valuedouble);
        trace->count++;
    }
    trace->length_us = (int64_t)field_number(page, "length_us");
    trace->full = field_flag(page, "full");
}

static bool fetch(struct session *session, const struct order *order, struct trace *trace)
{
    for (;;) {
        cJSON *params = params_for(order->radio);
        int before = trace->count;

        cJSON_AddNumberToObject(params, "from", before);
        const cJSON *page = session_call(session, "get_trace", params);
        if (!page)
            return false;
        take_page(trace, field_text(order->radio, "name"), page);
        /* The session would keep every page to its end. */
        cJSON_DeleteItemFromArray(session->replies, cJSON_GetArraySize(session->replies) - 1);
        if (trace->count - before < TRACE_PAGE)
            return true;
    }
}

/* It fetches as it goes, so that a daemon that dies takes only the last moments with it. */
static bool record(struct session *session, const struct order *order, nanos length,
                   struct trace *trace)
{
    struct pollfd signals = { session->signal_fd, POLLIN, 0 };
    nanos end = link_now() + length;

    while (fetch(session, order, trace) && !trace->full) {
        nanos left = end - link_now();

        if (left <= 0)
            break;
        poll(&signals, 1, (int)((left < FETCH_EVERY ? left : FETCH_EVERY) / MILLISECONDS) + 1);
    }
    return session->status == STATUS_DONE &&
           session_call(session, "stop_trace", params_for(order->radio)) &&
           fetch(session, order, trace);
}

/* A trace may be hard to repeat, so this is found out before it is made. */
static bool check_writable(struct session *session, const char *path)
{
    char *copy = must_strdup(path);
    bool writable = strcmp(path, "-") == 0 || access(path, W_OK) == 0 ||
                    (errno == ENOENT && access(dirname(copy), W_OK) == 0);
    int error = errno;

    free(copy);
    return writable || session_fail(session, STATUS_REFUSED, REASON_STORAGE, "cannot write %s: %s",
                                    path, strerror(error));
}

static void report(struct session *session, const char *path, const struct trace *trace)
{
    cJSON *summary = cJSON_CreateObject();

    cJSON_AddStringToObject(summary, "file", path);
    cJSON_AddNumberToObject(summary, "changes", trace->count - 1);
    cJSON_AddNumberToObject(summary, "length_us", (double)trace->length_us);
    if (session->json)
        session_say_json(session, summary);
    else
        session_say(session, "%s: %d changes in %.1f s", path, trace->count - 1,
                    (double)trace->length_us / 1e6);
    cJSON_Delete(summary);
}

static bool save(struct session *session, const char *path, struct trace *trace)
{
    vcd_end(&trace->vcd, trace->length_us);
    if (!file_write(session, path, &trace->vcd.text))
        return false;
    if (strcmp(path, "-") != 0)
        report(session, path, trace);
    return !trace->full ||
           session_fail(session, STATUS_CUT_SHORT, REASON_LIMIT,
                        "the trace ended at its limit of %d changes", TRACE_CHANGES_MAX);
}

static bool run_trace(struct session *session, struct order *order)
{
    const char *seconds = session_option(session, "--seconds=");
    const char *path = order_take(order);
    nanos length = TRACE_LONGEST;
    struct trace trace = { 0 };

    if (!path)
        return usage_fail(session, "give a file for the trace, such as lines.vcd");
    if (seconds &&
        (!decimal_parse(seconds, SECONDS, &length) || length <= 0 || length > TRACE_LONGEST))
        return usage_fail(session, "--seconds takes a time above 0 and up to 86400, not \"%.40s\"",
                          seconds);
    if (!check_writable(session, path) ||
        !session_call(session, "start_trace", params_for(order->radio)))
        return false;
    session_catch_signals(session, (const int[]){ SIGINT, SIGTERM, SIGHUP, 0 });
    if (!session->json)
        fprintf(stderr, "recording %s; press Ctrl-C to stop and save\n",
                field_text(order->radio, "name"));

    bool whole = record(session, order, length, &trace);
    bool saved = trace.count > 0 && save(session, path, &trace);
    text_free(&trace.vcd.text);
    return whole && saved;
}

const struct command lines_commands[] = {
    { .name = "lines",
      .usage = "[RADIO] [LINE on|off]",
      .radio = RADIO_ONE,
      .max_words = 2,
      .run = run_lines,
      .summary = "Show a radio's GPIO and modem lines, or set one",
      .details = "Setting needs allow_set_lines = yes in the radio's section. Lines that key are\n"
                 "worked with ptt and key, and no line is set while the radio transmits.\n"
                 "\n  shackctl lines spy\n  shackctl lines spy fman on\n" },
    { .name = "trace",
      .usage = "[RADIO] FILE",
      .radio = RADIO_ONE,
      .max_words = 1,
      .run = run_trace,
      .options = (const char *const[]){ "--seconds=", NULL },
      .summary = "Record the changes of a radio's lines as VCD, for PulseView",
      .details = "It records until Ctrl-C. The file - is standard output.\n\n"
                 "  --seconds N  stop after this long\n"
                 "\n  shackctl trace spy tuning.vcd --seconds 10\n" },
    { 0 },
};

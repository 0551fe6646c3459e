/* What a tunnel hears from a station, and what the reports to logbooks read. */
#include <stdlib.h>

#include "protocol/dial.h"
#include "protocol/json/state_reader.h"
#include "protocol/reports/wavelog.h"
#include "protocol/rigctld/call.h"
#include "tests/fuzz/target.h"
#include "tests/unit/support/check.h"

#define KEY "wl0123456789abc"

static void serve_programs(const struct caps *caps, const struct radio_state *state)
{
    const char *rest = "\\dump_state\n\\dump_caps\nf\nm\ni\nx\ns\nj\nl KEYSPD\nF 7030000\nM CW 0\n"
                       "I 7040000\nJ 100\nR +\nG UP\nG TUNE\n";
    struct rigctld_context context = { 0 };
    struct rigctld_request request;
    struct text reply = { 0 };

    for (size_t used = 0; *rest; rest += used) {
        struct rigctld_call call = {
            .request = &request, .context = &context, .caps = caps, .state = state, .reply = &reply
        };
        struct outcome outcome;

        if (rigctld_scan(rest, strlen(rest), false, &request, &used) != SCAN_REQUEST)
            continue;
        rigctld_serve(&call);
        if (call.effect != EFFECT_COMMAND || call.command.kind >= COMMAND_MOVE ||
            !dial_prepare(&state->dial, caps, state->name, &call.command, &outcome))
            continue;
        const struct dial after = dial_after(&state->dial, &call.command);

        dial_check_move(&state->dial, &after, caps, state->name, &outcome);
    }
    text_free(&reply);
}

/* One object stands for both an item of list_radios and a state. */
static void run_far_state(const struct text *input, const void *detail UNUSED)
{
    cJSON *object = cJSON_Parse(input->data);
    struct read_caps read = { 0 };
    struct details topics[TOPIC_COUNT] = { 0 };
    struct radio_state state = { .name = "far" };

    json_read_caps(object, &read);
    json_read_state(object, &state, topics);
    cJSON_Delete(object);
    serve_programs(&read.caps, &state);
    read_caps_release(&read);
}

static void run_endpoints(const struct text *input, const void *detail UNUSED)
{
    struct endpoints list;
    struct url url;
    struct outcome outcome;
    char key[WAVELOG_KEY_SIZE];

    if (endpoints_parse(input->data, 12060, &list, &outcome)) {
        for (size_t i = 0; i < list.count; i++)
            assert_in_range(list.each[i].port, 1, 65535);
    }
    /* Both go into the head of a request. */
    if (wavelog_parse_url(input->data, &url, &outcome)) {
        assert_null(strpbrk(url.authority, " \r\n"));
        assert_null(strpbrk(url.path, " \r\n"));
    }
    wavelog_parse_key(input->data, key, &outcome);
}

/* The status, a Location on the same line, and then the body. */
static void run_logbook(const struct text *input, const void *detail UNUSED)
{
    char *rest = NULL;
    struct wavelog_reply reply = { .status = (int)(strtoul(input->data, &rest, 10) % 1000) };
    size_t length = strcspn(rest, "\n");
    struct verdict verdict = { 0 };

    string_format(reply.location, sizeof reply.location, "%.*s", (int)length, rest);
    text_add(&reply.body, rest + length);
    wavelog_judge(&reply, KEY, &verdict);
    assert_null(strstr(verdict.outcome.message, KEY));
    text_free(&reply.body);
}

const struct fuzz_target report_targets[] = {
    { "endpoints", run_endpoints, NULL },
    { "far_state", run_far_state, NULL },
    { "logbook", run_logbook, NULL },
    { 0 },
};

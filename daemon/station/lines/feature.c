/* Shows, sets and records single lines, for an owner who is finding out how a radio works. */
#include "daemon/station/feature.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/lines/names.h"
#include "daemon/station/lines/recording.h"

struct line_tools {
    const struct feature_host *host;
    line_mask active;
    line_mask held; /* moved by hand, and neither put back nor moved by the driver since */
    bool disturbed; /* a hand may have given the radio a frequency that the guard does not know */
    struct recording recording;
    const struct client *recorder;
};

static nanos now(const struct line_tools *tools)
{
    return clock_now(tools->host->clock);
}

static void on_lines(void *self, line_mask active)
{
    struct line_tools *tools = self;

    tools->held &= ~(active ^ tools->active);
    tools->active = active;
    recording_note(&tools->recording, now(tools), active & tools->host->config->wiring.wired);
}

static bool check_has_lines(const struct radio_config *config, struct outcome *outcome)
{
    return config->wiring.wired != 0 ||
           outcome_fail(outcome, REASON_UNSUPPORTED, "%s has no lines in its configuration",
                        config->name);
}

/* Setting */

static bool check_may_set(const struct line_tools *tools, unsigned number, struct outcome *outcome)
{
    const struct radio_config *config = tools->host->config;
    const struct pin *pin = &config->wiring.pins[number];
    const char *instead = line_guarded_by(config, number);
    struct radio_state state;

    if (!(config->wiring.outputs & LINE_BIT(number)))
        return outcome_fail(outcome, REASON_INVALID, "%s is an input; only the radio sets it",
                            pin->label);
    if (instead)
        return outcome_fail(outcome, REASON_BLOCKED,
                            "%s can put %s on the air, so it stays behind the guard; use %s",
                            pin->label, config->name, instead);
    if (!config->lines.allow_set)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "setting lines is off for %s; add allow_set_lines = yes to its section "
                            "of the configuration",
                            config->name);
    radio_view(tools->host->radio, NULL, &state);
    if (state.ptt || state.tx.state == TX_CHANGING_OVER || state.tx.alarm)
        return outcome_fail(
            outcome, REASON_BUSY,
            "%s is keyed or changing over, and %s could move its frequency; wait until it receives",
            config->name, pin->label);
    return true;
}

/* A radio that is offline is no bar: wrong wiring may be just what the owner is looking for. */
static bool set_line(struct line_tools *tools, const struct client *client,
                     const struct command *command, struct outcome *outcome)
{
    const struct radio_config *config = tools->host->config;
    unsigned number = 0;

    if (!line_find(config, command->lines.name, &number, outcome) ||
        !check_may_set(tools, number, outcome))
        return false;

    const char *label = config->wiring.pins[number].label;
    line_mask line = LINE_BIT(number);
    line_mask wanted = command->on ? line : 0;
    line_mask moved = (radio_read_lines(tools->host->radio) ^ wanted) & line;
    line_mask held = tools->held ^ moved;

    if (!radio_set_lines(tools->host->radio, line, wanted))
        return outcome_fail(outcome, REASON_OFFLINE,
                            "%s of %s cannot be reached; shackctl status says why", label,
                            config->name);
    tools->held = held;
    tools->disturbed |= moved != 0;
    log_info("radio %s: %s set %s by %s", config->name, label, command->on ? "on" : "off",
             client->name);
    return true;
}

static bool permits(void *self, const struct client *client UNUSED, const struct command *command,
                    struct outcome *outcome)
{
    const struct line_tools *tools = self;
    const struct radio_config *config = tools->host->config;

    if (!tools->disturbed || config->caps.tx_anywhere || !command_keys(command))
        return true;
    if (tools->held)
        return outcome_fail(outcome, REASON_UNKNOWN_FREQ,
                            "%s of %s was set by hand; put it back, and then set a frequency "
                            "before keying",
                            config->wiring.pins[__builtin_ctz(tools->held)].label, config->name);
    return outcome_fail(outcome, REASON_UNKNOWN_FREQ,
                        "lines of %s were set by hand, so it may be on any frequency; set one "
                        "before keying",
                        config->name);
}

static void admitted(void *self, const struct client *client, const struct command *command)
{
    struct line_tools *tools = self;
    struct radio_state state;

    if (!tools->disturbed || tools->held || !command_sets_freq(command))
        return;
    radio_view(tools->host->radio, client, &state);
    tools->disturbed = command->vfo != VFO_ACTIVE && command->vfo != state.dial.active;
}

/* Tracing */

static bool check_has_trace(const struct line_tools *tools, struct outcome *outcome)
{
    return tools->recorder ||
           outcome_fail(outcome, REASON_INVALID, "%s has no trace; send start_trace first",
                        tools->host->config->name);
}

static bool check_recorder(const struct line_tools *tools, const struct client *client,
                           struct outcome *outcome)
{
    return !tools->recorder || tools->recorder == client ||
           outcome_fail(outcome, REASON_BUSY, "%s is being traced by %s; wait for it to leave",
                        tools->host->config->name, tools->recorder->name);
}

static struct tickets *admit(void *self, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct line_tools *tools = self;
    const struct feature_host *host = tools->host;
    enum lines_verb verb = command->lines.verb;

    if (!check_has_lines(host->config, outcome))
        return NULL;
    if (verb == LINES_SET) {
        set_line(tools, client, command, outcome);
    } else if (verb == LINES_START_TRACE && check_recorder(tools, client, outcome)) {
        line_mask active = radio_read_lines(host->radio) & host->config->wiring.wired;

        tools->recorder = client;
        recording_start(&tools->recording, now(tools), active);
    } else if (verb == LINES_STOP_TRACE && check_has_trace(tools, outcome) &&
               check_recorder(tools, client, outcome)) {
        recording_stop(&tools->recording, now(tools));
    }
    return NULL;
}

static bool query(void *self, const struct command *command, struct text *out,
                  struct outcome *outcome)
{
    struct line_tools *tools = self;
    const struct radio_config *config = tools->host->config;

    if (command->lines.verb == LINES_GET) {
        lines_describe(config, radio_read_lines(tools->host->radio), "result", out);
        return true;
    }
    if (!check_has_trace(tools, outcome))
        return false;
    recording_describe(&tools->recording, &config->wiring, (size_t)command->lines.from, now(tools),
                       out);
    return true;
}

static void client_left(void *self, const struct client *client, enum departure departure UNUSED)
{
    struct line_tools *tools = self;

    if (tools->recorder != client)
        return;
    tools->recorder = NULL;
    recording_free(&tools->recording);
}

static void *create(const struct feature_host *host)
{
    struct line_tools *tools = must_alloc(sizeof *tools);

    tools->host = host;
    return tools;
}

static void destroy(void *self)
{
    recording_free(&((struct line_tools *)self)->recording);
    free(self);
}

const struct feature lines_feature = {
    .kind = COMMAND_LINES,
    .create = create,
    .destroy = destroy,
    .admit = admit,
    .query = query,
    .permits = permits,
    .admitted = admitted,
    .lines = on_lines,
    .client_left = client_left,
};

/* What may be asked of the pattern timer, and what is refused while a pattern has the output. */
#include "daemon/station/feature.h"

#include <stdlib.h>

#include "daemon/station/pattern/runner.h"
#include "protocol/pattern/describe.h"
#include "protocol/pattern/script.h"

static bool check_generator(const struct radio_config *config, struct outcome *outcome)
{
    return config->caps.is_generator ||
           outcome_fail(outcome, REASON_UNSUPPORTED,
                        "%s cannot run patterns; only a synthesizer that takes a frequency can",
                        config->name);
}

/* An empty recipe stands for the configured beacon. */
static bool make(const struct runner *runner, const struct client *client,
                 const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome)
{
    const struct beacon_config *configured = &runner->host->config->beacon;
    struct radio_state state;

    if (recipe_is_empty(recipe) && beacon_is_configured(configured))
        return beacon_from_config(configured, beacon, outcome);
    if (!beacon_make(recipe, beacon, outcome))
        return false;
    radio_view(runner->host->radio, client, &state);
    if (!beacon->nominal)
        beacon->nominal = dial_rx_freq(&state.dial);
    return true;
}

static bool check_can_send(const struct radio_config *config, const struct beacon *beacon,
                           struct outcome *outcome)
{
    if (!check_generator(config, outcome))
        return false;
    if (!beacon->nominal)
        return outcome_fail(
            outcome, REASON_UNKNOWN_FREQ,
            "%s is set to 0 Hz; set a frequency first, or give one with the pattern", config->name);
    return beacon_check_fits(beacon, &config->caps, config->name, outcome);
}

static bool check_not_scanning(const struct runner *runner, struct outcome *outcome)
{
    struct radio_state state;

    radio_view(runner->host->radio, NULL, &state);
    return state.topics[TOPIC_SCAN].count == 0 ||
           outcome_fail(outcome, REASON_BUSY, "%s is scanning; send stop first", state.name);
}

static struct tickets *admit(void *self, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct runner *runner = self;
    const struct feature_host *host = runner->host;
    const struct recipe *recipe = &command->pattern.recipe;
    struct beacon beacon = { 0 };
    bool good =
        check_generator(host->config, outcome) && make(runner, client, recipe, &beacon, outcome) &&
        radio_check_available(host->radio, outcome) && check_not_scanning(runner, outcome) &&
        check_can_send(host->config, &beacon, outcome);

    if (good)
        runner_start(runner, &beacon, beacon.mode == BEACON_WSPR || recipe_is_empty(recipe));
    beacon_free(&beacon);
    return good ? &runner->output.waiters : NULL;
}

static void describe_running(const struct runner *runner, size_t first_step, struct text *out)
{
    nanos position = NEVER;
    int64_t pass = runner->messages;

    if (!runner_is_active(runner)) {
        json_raw(out, "result", "null");
        return;
    }
    runner_position(runner, &pass, &position);
    json_open(out, "result", '{');
    json_int(out, "id", runner->id);
    json_int(out, "pass", pass);
    json_seconds(out, "position", position);
    json_beacon_members(out, &runner->beacon, first_step);
    json_close(out, '}');
}

static void describe_preview(const struct runner *runner, const struct beacon *beacon,
                             size_t first_step, struct text *out)
{
    struct outcome problem = outcome_ok;

    check_can_send(runner->host->config, beacon, &problem);
    json_open(out, "result", '{');
    json_string_or_null(out, "problem", problem.message);
    json_beacon_members(out, beacon, first_step);
    json_close(out, '}');
}

static bool describe_script(const struct beacon *beacon, struct text *out, struct outcome *outcome)
{
    struct text script = { 0 };
    freq_t retune;
    bool fits = script_write(&beacon->pattern, beacon->title, &script, &retune, outcome);

    if (fits) {
        json_open(out, "result", '{');
        json_string(out, "script", text_string(&script));
        json_hz(out, "retune_hz", retune);
        json_close(out, '}');
    }
    text_free(&script);
    return fits;
}

static bool query(void *self, const struct command *command, struct text *out,
                  struct outcome *outcome)
{
    const struct pattern_order *order = &command->pattern;
    struct beacon beacon = { 0 };
    bool good = true;

    if (order->verb == PATTERN_GET)
        describe_running(self, (size_t)order->first_step, out);
    else if (!make(self, NULL, &order->recipe, &beacon, outcome))
        good = false;
    else if (order->verb == PATTERN_PREVIEW)
        describe_preview(self, &beacon, (size_t)order->first_step, out);
    else
        good = describe_script(&beacon, out, outcome);
    beacon_free(&beacon);
    return good;
}

static bool switches_off(const struct command *command)
{
    return command->kind == COMMAND_SET_FREQ && command->freq == 0;
}

static bool is_for_spare_vfo(const struct runner *runner, const struct client *client,
                             const struct command *command)
{
    struct radio_state state;

    radio_view(runner->host->radio, client, &state);
    return (command->kind == COMMAND_SET_FREQ || command->kind == COMMAND_SET_SPLIT) &&
           (command->vfo == VFO_OTHER || command->vfo == vfo_other(state.dial.active));
}

static bool would_disturb(const struct command *command)
{
    switch (command->kind) {
    case COMMAND_SET_FREQ:
        return !switches_off(command);
    case COMMAND_SET_SPLIT:
        return command->has_freq;
    case COMMAND_SET_VFO:
    case COMMAND_SET_CHANNEL:
    case COMMAND_SWAP_VFOS:
    case COMMAND_MOVE:
    case COMMAND_FUNCTION:
    case COMMAND_EMIT:
    case COMMAND_CORRECTION:
        return true;
    case COMMAND_KEYER:
        return command->keyer.verb == KEYER_SEND ||
               (command->keyer.verb == KEYER_SET_KEY && command->on);
    case COMMAND_SCAN:
        return command->scan.verb == SCAN_START;
    default:
        return false;
    }
}

static void stop_for(struct runner *runner, const struct client *client)
{
    char why[CLIENT_NAME_SIZE + 20];

    string_format(why, sizeof why, "was stopped by %s", client->name);
    runner_stop(runner, why);
}

/* A beacon runs for weeks, so a program that tunes out of habit must not end it. */
static bool permits(void *self, const struct client *client, const struct command *command,
                    struct outcome *outcome)
{
    struct runner *runner = self;

    if (!runner_is_active(runner) || client == &runner->output.client)
        return true;
    if (command->kind == COMMAND_STOP)
        stop_for(runner, client);
    return !would_disturb(command) || is_for_spare_vfo(runner, client, command) ||
           outcome_fail(outcome, REASON_BUSY, "%s is running a pattern (%s); send stop first",
                        runner->host->config->name, runner->beacon.title);
}

static void admitted(void *self, const struct client *client, const struct command *command)
{
    struct runner *runner = self;

    if (runner->output.phase == OUTPUT_FREE || client == &runner->output.client ||
        is_for_spare_vfo(runner, client, command))
        return;
    if (switches_off(command))
        stop_for(runner, client);
    else if (command_sets_freq(command) || command->kind == COMMAND_EMIT)
        output_cede(&runner->output);
}

static void changed(void *self, const struct radio_state *state)
{
    runner_follow(self, state);
}

static void shut_down(void *self, const char *why)
{
    struct runner *runner = self;
    char ending[80];

    string_format(ending, sizeof ending, "ends, since %s", why);
    output_shut_down(&runner->output);
    runner_stop(runner, ending);
}

static bool is_busy(const void *self)
{
    return ((const struct runner *)self)->output.marker.saving;
}

static bool left_emitting(const void *self)
{
    return ((const struct runner *)self)->output.phase != OUTPUT_FREE;
}

struct output *output_of(const struct radio *radio)
{
    return &((struct runner *)radio_feature(radio, &pattern_feature))->output;
}

static void *create(const struct feature_host *host)
{
    struct runner *runner = must_alloc(sizeof *runner);
    struct beacon beacon;
    struct outcome outcome; /* the configuration has been checked */

    runner_init(runner, host);
    if (!host->safe_only && beacon_is_configured(&host->config->beacon) &&
        beacon_from_config(&host->config->beacon, &beacon, &outcome))
        runner_start(runner, &beacon, true);
    return runner;
}

static void destroy(void *self)
{
    runner_destroy(self);
    free(self);
}

const struct feature pattern_feature = {
    .kind = COMMAND_PATTERN,
    .create = create,
    .destroy = destroy,
    .admit = admit,
    .query = query,
    .permits = permits,
    .admitted = admitted,
    .changed = changed,
    .shut_down = shut_down,
    .is_busy = is_busy,
    .left_emitting = left_emitting,
};

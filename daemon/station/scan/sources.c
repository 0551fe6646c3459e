#include "daemon/station/scan/sources.h"

#include <stdlib.h>

#include "daemon/station/memory/memories.h"
#include "protocol/dial.h"

struct planning {
    const struct radio_config *config;
    const struct memories *memories;
    const struct scan_order *order;
    const struct dial *dial;
    struct scan_plan *plan;
};

static bool check_tunes(const struct radio_config *config, freq_t freq, struct outcome *outcome)
{
    return dial_check_range(freq, &config->caps, config->name, outcome) ||
           outcome_fail(outcome, outcome->reason, "%s cannot be scanned: %s",
                        freq_pretty(freq).text, outcome->message);
}

static bool add_freq(const struct planning *planning, freq_t freq, int weight,
                     struct outcome *outcome)
{
    if (!check_tunes(planning->config, freq, outcome))
        return false;
    plan_add(planning->plan,
             &(struct channel){ .number = NO_CHANNEL,
                                .freq = freq_round(freq, planning->config->caps.step) },
             weight);
    return true;
}

static bool plan_list(const struct planning *planning, struct outcome *outcome)
{
    const struct scan_order *order = planning->order;

    for (size_t i = 0; i < order->channel_count; i++) {
        if (!add_freq(planning, order->channels[i], order->weights ? order->weights[i] : 1,
                      outcome))
            return false;
    }
    return true;
}

static bool plan_cb(const struct planning *planning, struct outcome *outcome)
{
    enum cb_plan band = planning->order->cb_plan;

    for (int number = 1; number <= cb_channel_count(band); number++) {
        if (!add_freq(planning, cb_channel_freq(band, number), 1, outcome))
            return false;
        string_format(planning->plan->entries[number - 1].channel.name, CHANNEL_NAME_SIZE, "CB %d",
                      number);
    }
    return true;
}

static bool plan_memories(const struct planning *planning, struct outcome *outcome)
{
    const struct radio_config *config = planning->config;

    for (size_t i = 0; i < memories_count(planning->memories); i++) {
        const struct memory *memory = memories_at(planning->memories, i);
        struct channel channel = memory->channel;
        struct outcome unfit;

        if (!memory->skip && dial_prepare_channel(&config->caps, config->name, &channel, &unfit))
            plan_add(planning->plan, &channel, 1);
    }
    return planning->plan->count > 0 ||
           outcome_fail(outcome, REASON_INVALID,
                        "%s has no memory to scan; store some that are not marked to be skipped",
                        config->name);
}

static bool plan_span(const struct planning *planning, freq_t from, freq_t to,
                      struct outcome *outcome)
{
    const struct radio_config *config = planning->config;
    freq_t step = planning->order->step;

    if (step == 0)
        step = MAX(MAX(config->scan.step, planning->dial->step), config->caps.step);
    if (!check_tunes(config, from, outcome) || !check_tunes(config, to, outcome))
        return false;
    if (step < config->caps.step)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE, "%s cannot step by less than %s",
                            config->name, freq_pretty(config->caps.step).text);
    int64_t steps = llabs(to - from) / step;

    if (steps > SCAN_RANGE_MAX)
        return outcome_fail(outcome, REASON_LIMIT,
                            "a range may have at most %d steps; take a step larger than %s",
                            SCAN_RANGE_MAX, freq_pretty(step).text);
    planning->plan->first = from;
    planning->plan->step = to < from ? -step : step;
    planning->plan->grain = config->caps.step;
    planning->plan->count = (size_t)steps + 1;
    return true;
}

static bool plan_range(const struct planning *planning, struct outcome *outcome)
{
    return plan_span(planning, planning->order->from, planning->order->to, outcome);
}

static bool plan_between(const struct planning *planning, struct outcome *outcome)
{
    const struct scan_order *order = planning->order;
    const char *name = planning->config->name;
    freq_t edges[2];

    if (!order->has_edges && memories_count(planning->memories) < 2)
        return outcome_fail(outcome, REASON_INVALID,
                            "%s needs two memories as the edges of the scan; store them", name);
    for (size_t i = 0; i < 2; i++) {
        const struct memory *memory = order->has_edges
                                          ? memories_find(planning->memories, order->edges[i])
                                          : memories_at(planning->memories, i);

        if (!memory)
            return outcome_fail(outcome, REASON_INVALID, "%s has no memory %d", name,
                                order->edges[i]);
        edges[i] = memory->channel.freq;
    }
    return plan_span(planning, edges[0], edges[1], outcome);
}

static bool plan_band(const struct planning *planning, struct outcome *outcome)
{
    const struct bands bands = caps_amateur_bands(&planning->config->caps);
    freq_t freq = planning->dial->vfos[planning->dial->active].freq;
    int band = bands_find(&bands, freq);

    if (band < 0)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                            "%s is in no amateur band; tune into one, or scan a range",
                            freq_pretty(freq).text);
    return plan_span(planning, bands.ranges[band].low, bands.ranges[band].high, outcome);
}

static const struct {
    const char *name;
    bool (*plan)(const struct planning *planning, struct outcome *outcome);
    bool steps;
} sources[] = {
    [SCAN_BAND] = { "band", plan_band, true },
    [SCAN_LIST] = { "channels", plan_list, false },
    [SCAN_MEMORIES] = { "memories", plan_memories, false },
    [SCAN_RANGE] = { "range", plan_range, true },
    [SCAN_BETWEEN] = { "between", plan_between, true },
    [SCAN_CB] = { "cb", plan_cb, false },
};

const char *source_name(enum scan_source source)
{
    return sources[source].name;
}

bool source_plan(const struct feature_host *host, const struct scan_order *order,
                 const struct dial *dial, struct scan_plan *plan, struct outcome *outcome)
{
    const struct planning planning = { host->config, radio_feature(host->radio, &memory_feature),
                                       order, dial, plan };

    if (order->step && !sources[order->source].steps)
        return outcome_fail(outcome, REASON_INVALID, "a scan of %s takes no step",
                            source_name(order->source));
    plan->source = order->source;
    if (sources[order->source].plan(&planning, outcome))
        return true;
    plan_free(plan);
    return false;
}

#include "protocol/json/state.h"

static void add_vfo_members(struct text *out, const struct vfo_setting *vfo)
{
    json_hz(out, "hz", vfo->freq);
    json_string(out, "mode", mode_name(vfo->mode));
    json_int(out, "passband", vfo->passband);
}

void json_dial_members(struct text *out, const struct dial *dial)
{
    json_string(out, "vfo", vfo_name(dial->active));
    json_open(out, "vfos", '{');
    for (enum vfo vfo = VFO_A; vfo < VFO_COUNT; vfo++) {
        json_open(out, vfo_name(vfo), '{');
        add_vfo_members(out, &dial->vfos[vfo]);
        json_close(out, '}');
    }
    json_close(out, '}');
    json_bool(out, "split", dial->split);
    json_string(out, "tx_vfo", vfo_name(dial_tx_vfo(dial)));
    json_bool(out, "rit", dial->rit.on);
    json_hz(out, "rit_hz", dial->rit.size);
    json_bool(out, "xit", dial->xit.on);
    json_hz(out, "xit_hz", dial->xit.size);
    json_string(out, "shift", duplex_names[dial->shift]);
    json_hz(out, "shift_hz", dial->shift_size);
    json_hz(out, "step_hz", dial->step);
    json_bool(out, "dial_locked", dial->locked);
    if (dial->channel == NO_CHANNEL)
        json_raw(out, "channel", "null");
    else
        json_int(out, "channel", dial->channel);
    if (dial->tone == 0)
        json_raw(out, "tone_hz", "null");
    else
        json_hz(out, "tone_hz", dial->tone * (HZ / 10));
}

static void add_tx(struct text *out, const struct tx_status *tx)
{
    json_open(out, "tx", '{');
    json_string(out, "state", tx_state_name(tx->state));
    json_string_or_null(out, "owner", tx->owner);
    json_string_or_null(out, "reason", tx->reason.message);
    json_bool(out, "alarm", tx->alarm);
    json_seconds(out, "seconds_left", tx->left);
    json_close(out, '}');
}

static void add_detail_members(struct text *out, const struct details *details)
{
    for (size_t i = 0; i < details->count; i++)
        json_value(out, details->fields[i].name, &details->fields[i].value);
}

static void add_topic(struct text *out, const char *key, const struct details *details)
{
    if (details->count == 0) {
        json_raw(out, key, "null");
        return;
    }
    json_open(out, key, '{');
    add_detail_members(out, details);
    json_close(out, '}');
}

void json_state(struct text *out, const char *key, const struct radio_state *state)
{
    const struct dial *dial = &state->dial;

    json_open(out, key, '{');
    json_string(out, "radio", state->name);
    json_bool(out, "online", state->online);
    json_string_or_null(out, "offline_reason", state->absence.message);
    add_vfo_members(out, &dial->vfos[dial->active]);
    json_dial_members(out, dial);
    json_hz(out, "rx_hz", dial_rx_freq(dial));
    json_hz(out, "tx_hz", dial_tx_freq(dial));
    json_string_or_null(out, "band", band_name_at(dial->vfos[dial->active].freq));
    json_bool(out, "ptt", state->ptt);
    json_bool(out, "dcd", state->dcd);
    json_bool(out, "assumed", state->assumed);
    json_bool(out, "mode_assumed", state->mode_assumed);
    json_bool(out, "mode_locked", dial->mode_locked);
    add_tx(out, &state->tx);
    if (state->has_lock)
        json_bool(out, "locked", state->locked);
    for (enum topic topic = 0; topic < TOPIC_COUNT; topic++)
        add_topic(out, topic_name(topic), &state->topics[topic]);
    add_detail_members(out, state->details);
    json_close(out, '}');
}

static void add_range_members(struct text *out, struct freq_range range)
{
    json_hz(out, "min_hz", range.low);
    json_hz(out, "max_hz", range.high);
}

static void add_tx_bands(struct text *out, const struct caps *caps)
{
    if (caps->tx_anywhere) {
        json_string(out, "tx_bands", "any");
        return;
    }
    json_open(out, "tx_bands", '[');
    for (size_t i = 0; i < caps->tx_bands.count; i++) {
        json_open(out, NULL, '{');
        add_range_members(out, caps->tx_bands.ranges[i]);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void add_bands(struct text *out, const struct caps *caps)
{
    struct bands bands = caps_amateur_bands(caps);

    json_open(out, "bands", '[');
    for (size_t i = 0; i < bands.count; i++) {
        json_open(out, NULL, '{');
        json_string(out, "name", band_name_at(bands.ranges[i].low));
        add_range_members(out, bands.ranges[i]);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void add_function(struct text *out, const struct function *function)
{
    static const char *const types[] = {
        [VALUE_BOOL] = "boolean",    [VALUE_INT] = "integer", [VALUE_FREQ] = "hz",
        [VALUE_SECONDS] = "seconds", [VALUE_TEXT] = "string", [VALUE_FILE] = "file",
    };

    json_open(out, NULL, '{');
    json_string(out, "name", function->name);
    json_string(out, "help", function->help);
    json_string_or_null(out, "warning", function->warning);
    json_string_or_null(out, "refusal", function->refusal);
    json_bool(out, "admin", function->admin);
    json_bool(out, "transmits", function->transmits);
    json_open(out, "args", '[');
    for (size_t i = 0; i < FUNCTION_ARGS_MAX && function->args[i].name; i++) {
        json_open(out, NULL, '{');
        json_string(out, "name", function->args[i].name);
        json_string(out, "type", types[function->args[i].kind]);
        json_string(out, "help", function->args[i].help);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_close(out, '}');
}

static void add_modes(struct text *out, mode_set modes)
{
    json_open(out, "modes", '[');
    for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
        if (modes & MODE_BIT(mode))
            json_string(out, NULL, mode_name(mode));
    }
    json_close(out, ']');
}

static void add_filters(struct text *out, const struct caps *caps)
{
    json_open(out, "filters", '[');
    for (const struct filter *filter = caps->filters; filter && filter->modes; filter++) {
        json_open(out, NULL, '{');
        add_modes(out, filter->modes);
        json_int(out, "hz", filter->width_hz);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_bool(out, "sets_filter", caps->sets_filter);
}

void json_caps_members(struct text *out, const struct caps *caps)
{
    json_string(out, "model", caps->model);
    json_string(out, "maker", caps->maker);
    json_string(out, "title", caps->title);
    add_range_members(out, caps->tunes);
    json_hz(out, "step_hz", caps->step);
    add_modes(out, caps->modes);
    add_filters(out, caps);
    json_raw(out, "vfos", "[\"A\",\"B\"]");
    json_string(out, "ptt", ptt_method_name(caps->ptt));
    json_bool(out, "reads_freq", caps->reads_freq);
    json_bool(out, "has_dcd", caps->has_dcd);
    json_hz(out, "max_offset_hz", OFFSET_MAX);
    json_bool(out, "has_lock", caps->has_lock);
    json_bool(out, "has_key_line", caps->has_key_line);
    json_bool(out, "is_generator", caps->is_generator);
    json_int(out, "max_milliwatts", caps->max_milliwatts);
    json_seconds(out, "shortest_element", caps->shortest_element);
    json_int(out, "region", caps->region);
    add_bands(out, caps);
    add_tx_bands(out, caps);
    json_open(out, "functions", '[');
    for (size_t i = 0; i < caps->function_count; i++)
        add_function(out, &caps->functions[i]);
    json_close(out, ']');
}

#include "protocol/json/state_reader.h"

#include <stdlib.h>
#include <string.h>

static bool read_flag(const cJSON *object, const char *key)
{
    return cJSON_IsTrue(json_member(object, key));
}

static int read_int(const cJSON *object, const char *key)
{
    int64_t number = 0;

    return json_integer(json_member(object, key), 0, INT32_MAX, &number) ? (int)number : 0;
}

static freq_t read_hz(const cJSON *object, const char *key)
{
    freq_t freq = 0;

    return freq_from_hz(cJSON_GetNumberValue(json_member(object, key)), &freq) ? freq : 0;
}

nanos json_read_seconds(const cJSON *object, const char *key)
{
    double seconds = cJSON_GetNumberValue(json_member(object, key));

    return seconds > 0 && seconds <= 3600 ? (nanos)(seconds * 1e6 + 0.5) * MICROSECONDS : 0;
}

static bool says(const cJSON *object, const char *key, const char *word)
{
    return strcmp(json_member_text(object, key), word) == 0;
}

static const cJSON *first_of(const cJSON *object, const char *key)
{
    const cJSON *list = json_member(object, key);

    return cJSON_IsArray(list) ? list->child : NULL;
}

/* The caps */

static struct freq_range read_range(const cJSON *object)
{
    return (struct freq_range){ read_hz(object, "min_hz"), read_hz(object, "max_hz") };
}

static mode_set read_modes(const cJSON *object)
{
    mode_set modes = 0;
    enum mode mode;

    for (const cJSON *name = first_of(object, "modes"); name; name = name->next) {
        if (cJSON_IsString(name) && mode_parse(name->valuestring, &mode))
            modes |= MODE_BIT(mode);
    }
    return modes;
}

static void read_lists(const cJSON *radio, struct read_caps *read)
{
    struct caps *caps = &read->caps;
    const cJSON *item = first_of(radio, "filters");

    for (size_t i = 0; item && i < READ_FILTERS_MAX; i++, item = item->next)
        read->filters[i] = (struct filter){ read_modes(item), read_int(item, "hz") };
    caps->filters = read->filters;

    for (item = first_of(radio, "tx_bands"); item && caps->tx_bands.count < BANDS_MAX;
         item = item->next)
        caps->tx_bands.ranges[caps->tx_bands.count++] = read_range(item);

    size_t count = (size_t)cJSON_GetArraySize(json_member(radio, "functions"));

    caps->functions = read->functions = must_alloc((count + 1) * sizeof *read->functions);
    for (item = first_of(radio, "functions"); item; item = item->next) {
        struct function *function = &read->functions[caps->function_count++];
        const cJSON *arg = first_of(item, "args");

        function->name = json_member_text(item, "name");
        function->transmits = read_flag(item, "transmits");
        function->admin = read_flag(item, "admin");
        for (size_t i = 0; arg && i < FUNCTION_ARGS_MAX; i++, arg = arg->next)
            function->args[i].name = json_member_text(arg, "name");
    }
}

void json_read_caps(const cJSON *radio, struct read_caps *read)
{
    cJSON *source = cJSON_Duplicate(radio, true);

    read_caps_release(read);
    read->source = source;
    read->caps = (struct caps){ .model = json_member_text(source, "model"),
                                .maker = json_member_text(source, "maker"),
                                .title = json_member_text(source, "title"),
                                .tunes = read_range(source),
                                .step = read_hz(source, "step_hz"),
                                .max_milliwatts = read_int(source, "max_milliwatts"),
                                .modes = read_modes(source),
                                .reads_freq = read_flag(source, "reads_freq"),
                                .sets_filter = read_flag(source, "sets_filter"),
                                .is_generator = read_flag(source, "is_generator"),
                                .shortest_element = json_read_seconds(source, "shortest_element"),
                                .has_dcd = read_flag(source, "has_dcd"),
                                .has_lock = read_flag(source, "has_lock"),
                                .has_key_line = read_flag(source, "has_key_line"),
                                .tx_anywhere = says(source, "tx_bands", "any"),
                                .region = read_int(source, "region") };
    if (read->caps.step <= 0)
        read->caps.step = 1;
    for (enum ptt_method method = PTT_NONE; method <= PTT_GPIO; method++) {
        if (says(source, "ptt", ptt_method_name(method)))
            read->caps.ptt = method;
    }
    read_lists(source, read);
}

void read_caps_release(struct read_caps *read)
{
    cJSON_Delete(read->source);
    free(read->functions);
    *read = (struct read_caps){ 0 };
}

/* The state */

static struct dial read_dial(const cJSON *object)
{
    struct dial dial = {
        .active = says(object, "vfo", "B") ? VFO_B : VFO_A,
        .split = read_flag(object, "split"),
        .tx_vfo = says(object, "tx_vfo", "B") ? VFO_B : VFO_A,
        .rit = { read_flag(object, "rit"), read_hz(object, "rit_hz") },
        .xit = { read_flag(object, "xit"), read_hz(object, "xit_hz") },
        .shift_size = read_hz(object, "shift_hz"),
        .tone = (int)(freq_round(read_hz(object, "tone_hz"), HZ / 10) / (HZ / 10) % INT32_MAX),
        .channel = cJSON_IsNumber(json_member(object, "channel")) ? read_int(object, "channel")
                                                                  : NO_CHANNEL,
        .step = read_hz(object, "step_hz"),
        .locked = read_flag(object, "dial_locked"),
        .mode_locked = read_flag(object, "mode_locked"),
    };

    for (enum vfo vfo = VFO_A; vfo < VFO_COUNT; vfo++) {
        const cJSON *setting = json_member(json_member(object, "vfos"), vfo_name(vfo));

        dial.vfos[vfo].freq = read_hz(setting, "hz");
        dial.vfos[vfo].passband = read_int(setting, "passband");
        mode_parse(json_member_text(setting, "mode"), &dial.vfos[vfo].mode);
    }
    for (int shift = 0; duplex_names[shift]; shift++) {
        if (says(object, "shift", duplex_names[shift]))
            dial.shift = (enum duplex)shift;
    }
    return dial;
}

void json_read_state(const cJSON *object, struct radio_state *state,
                     struct details topics[TOPIC_COUNT])
{
    const cJSON *tx = json_member(object, "tx");
    int wpm = read_int(json_member(object, topic_name(TOPIC_KEYER)), "wpm");
    struct value speed = wpm ? value_int(wpm) : (struct value){ .kind = VALUE_NONE };

    state->online = read_flag(object, "online");
    outcome_set(&state->absence, state->online ? REASON_OK : REASON_OFFLINE, "%s",
                json_member_text(object, "offline_reason"));
    state->dial = read_dial(object);
    state->ptt = read_flag(object, "ptt");
    state->dcd = read_flag(object, "dcd");
    state->tx = (struct tx_status){ .alarm = read_flag(tx, "alarm"), .left = NEVER };
    for (enum tx_state each = TX_READY; each <= TX_BLOCKED; each++) {
        if (says(tx, "state", tx_state_name(each)))
            state->tx.state = each;
    }
    string_copy(state->tx.owner, sizeof state->tx.owner, json_member_text(tx, "owner"));
    outcome_set(&state->tx.reason, REASON_OK, "%s", json_member_text(tx, "reason"));
    details_set(&topics[TOPIC_KEYER], "wpm", &speed);
    state->topics = topics;
}

#include "daemon/station/stored_dial.h"

#include <string.h>

#include "protocol/dial.h"
#include "protocol/json/read.h"
#include "protocol/json/state.h"

#define FORMAT 1

void stored_dial_write(const struct dial *dial, const struct radio_config *config, struct text *out)
{
    json_open(out, NULL, '{');
    json_int(out, "format", FORMAT);
    json_string(out, "model", config->caps.model);
    json_dial_members(out, dial);
    json_close(out, '}');
    text_add_char(out, '\n');
}

static bool read_freq(const cJSON *object, const char *key, freq_t *freq)
{
    const cJSON *item = json_member(object, key);

    return cJSON_IsNumber(item) && freq_from_hz(item->valuedouble, freq);
}

static bool read_bool(const cJSON *object, const char *key, bool *truth)
{
    *truth = cJSON_IsTrue(json_member(object, key));
    return cJSON_IsBool(json_member(object, key));
}

static bool read_vfo(const cJSON *object, struct command *command)
{
    int64_t passband = 0;

    command->has_freq = read_freq(object, "hz", &command->freq);
    command->has_mode = mode_parse(json_member_text(object, "mode"), &command->mode);
    if (!json_integer(json_member(object, "passband"), 0, PASSBAND_MAX, &passband))
        return false;
    command->passband = (int)passband;
    return command->has_freq && command->has_mode;
}

static bool read_offset(const cJSON *root, const char *on, const char *hz, struct command *command)
{
    command->has_on = command->has_freq = true;
    return read_bool(root, on, &command->on) && read_freq(root, hz, &command->freq);
}

static bool read_shift(const cJSON *root, struct command *command)
{
    command->has_freq = read_freq(root, "shift_hz", &command->freq);
    for (enum duplex shift = DUPLEX_NONE; shift <= DUPLEX_OFF; shift++) {
        if (shift != DUPLEX_SPLIT &&
            strcmp(json_member_text(root, "shift"), duplex_names[shift]) == 0) {
            command->has_on = true;
            command->shift = shift;
        }
    }
    return command->has_freq && command->has_on;
}

static void read_channel(const cJSON *root, struct dial *dial)
{
    int64_t number = 0;
    freq_t tone = 0;

    if (json_integer(json_member(root, "channel"), 0, INT32_MAX, &number))
        dial->channel = (int)number;
    if (read_freq(root, "tone_hz", &tone) && tone > 0 && tone < 10 * KHZ)
        dial->tone = (int)(freq_round(tone, HZ / 10) / (HZ / 10));
}

/* The file is replayed as commands, so it passes the same checks as a client does. */
static bool replay(const cJSON *root, const struct radio_config *config, struct dial *dial)
{
    const cJSON *vfos = json_member(root, "vfos");
    struct command commands[] = {
        { .kind = COMMAND_SET_FREQ, .vfo = VFO_A },
        { .kind = COMMAND_SET_FREQ, .vfo = VFO_B },
        { .kind = COMMAND_SET_VFO },
        { .kind = COMMAND_SET_SPLIT },
        { .kind = COMMAND_SET_RIT },
        { .kind = COMMAND_SET_XIT },
        { .kind = COMMAND_SET_SHIFT },
        { .kind = COMMAND_SET_STEP },
        { .kind = COMMAND_LOCK_DIAL },
    };

    if (!read_vfo(json_member(vfos, "A"), &commands[0]) ||
        !read_vfo(json_member(vfos, "B"), &commands[1]) ||
        !vfo_parse(json_member_text(root, "vfo"), &commands[2].vfo) ||
        !read_bool(root, "split", &commands[3].on) ||
        !vfo_parse(json_member_text(root, "tx_vfo"), &commands[3].vfo) ||
        !read_offset(root, "rit", "rit_hz", &commands[4]) ||
        !read_offset(root, "xit", "xit_hz", &commands[5]) || !read_shift(root, &commands[6]) ||
        !read_freq(root, "step_hz", &commands[7].freq) ||
        !read_bool(root, "dial_locked", &commands[8].on))
        return false;

    *dial = dial_initial(&config->caps);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        struct outcome ignored;

        if (dial_prepare(dial, &config->caps, config->name, &commands[i], &ignored))
            *dial = dial_after(dial, &commands[i]);
    }
    read_channel(root, dial);
    return true;
}

bool stored_dial_read(const struct text *file, const struct radio_config *config, struct dial *dial,
                      struct outcome *outcome)
{
    cJSON *root = json_parse_stored(file, FORMAT, outcome);

    if (!root)
        return false;
    bool whole = replay(root, config, dial);
    cJSON_Delete(root);
    return whole || outcome_fail(outcome, REASON_STORAGE, "a field is missing or wrong");
}

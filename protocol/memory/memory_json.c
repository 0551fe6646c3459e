#include "protocol/memory/memory_json.h"

#include <string.h>

#include "protocol/json/params.h"
#include "protocol/json/write.h"
#include "protocol/memory/chirp_columns.h"

static void write_extras(struct text *out, const struct memory *memory)
{
    json_open(out, "chirp", '{');
    for (enum extra extra = 0; extra < EXTRA_COUNT; extra++) {
        if (memory->extras[extra][0])
            json_string(out, chirp_title_of(extra), memory->extras[extra]);
    }
    json_close(out, '}');
}

void memory_json_members(struct text *out, const struct memory *memory)
{
    const struct channel *channel = &memory->channel;

    json_int(out, "number", channel->number);
    json_string(out, "name", channel->name);
    json_hz(out, "hz", channel->freq);
    json_string(out, "mode", mode_name(channel->mode));
    json_string(out, "duplex", duplex_names[channel->duplex]);
    json_hz(out, "offset_hz", channel->offset);
    json_raw(out, "tone_hz", channel->tone ? tone_text(channel->tone).text : "null");
    json_bool(out, "skip", memory->skip);
    json_string(out, "comment", memory->comment);
    write_extras(out, memory);
}

static bool read_freq(const cJSON *item, freq_t *freq)
{
    return cJSON_IsNumber(item) && freq_from_hz(item->valuedouble, freq) && *freq >= 0;
}

static bool read_text(const cJSON *item, char *to, size_t size)
{
    const char *text = cJSON_GetStringValue(item);

    if (!text || strlen(text) >= size)
        return false;
    string_copy(to, size, text);
    return true;
}

static bool read_extras(const cJSON *object, struct memory *memory)
{
    for (enum extra extra = 0; extra < EXTRA_COUNT; extra++) {
        const cJSON *item = json_member(object, chirp_title_of(extra));

        if (item && !read_text(item, memory->extras[extra], MEMORY_EXTRA_SIZE))
            return false;
    }
    return cJSON_IsObject(object);
}

static bool read_channel(const cJSON *object, struct channel *channel)
{
    const cJSON *duplex_item = json_member(object, "duplex");
    const cJSON *tone_item = json_member(object, "tone_hz");
    struct outcome ignored;
    int64_t number = 0;
    freq_t tone = 0;
    int duplex = 0;

    if (!json_integer(json_member(object, "number"), 0, MEMORY_NUMBER_MAX, &number) ||
        !duplex_item || !param_take_choice(duplex_item, duplex_names, &duplex, &ignored) ||
        !(cJSON_IsNull(tone_item) || read_freq(tone_item, &tone)))
        return false;
    channel->number = (int)number;
    channel->duplex = (enum duplex)duplex;
    return tone_from_freq(tone, &channel->tone) &&
           read_text(json_member(object, "name"), channel->name, sizeof channel->name) &&
           read_freq(json_member(object, "hz"), &channel->freq) &&
           read_freq(json_member(object, "offset_hz"), &channel->offset) &&
           mode_parse(json_member_text(object, "mode"), &channel->mode);
}

bool memory_from_json(const cJSON *object, struct memory *memory)
{
    *memory = (struct memory){ .skip = cJSON_IsTrue(json_member(object, "skip")) };
    return cJSON_IsBool(json_member(object, "skip")) && read_channel(object, &memory->channel) &&
           read_text(json_member(object, "comment"), memory->comment, sizeof memory->comment) &&
           read_extras(json_member(object, "chirp"), memory);
}

#include "protocol/memory/memory.h"

#include <string.h>

#define TENTH (HZ / 10)

void memory_set_mode(struct memory *memory, enum mode mode, const struct caps *caps)
{
    bool widened = mode == MODE_FMN && (caps->modes & MODE_BIT(MODE_FM)) &&
                   !(caps->modes & MODE_BIT(MODE_FMN));

    memory->channel.mode = widened ? MODE_FM : mode;
    string_copy(memory->extras[EXTRA_MODE], MEMORY_EXTRA_SIZE, widened ? "NFM" : "");
}

struct freq_text tone_text(int tone)
{
    struct freq_text out;

    string_format(out.text, sizeof out.text, "%d.%d", tone / 10, tone % 10);
    return out;
}

bool tone_from_freq(freq_t freq, int *tone)
{
    if (freq != 0 && (freq < TONE_MIN * TENTH || freq > TONE_MAX * TENTH))
        return false;
    *tone = (int)(freq_round(freq, TENTH) / TENTH);
    return true;
}

void memory_set_tone(struct memory *memory, int tone)
{
    if (tone == memory->channel.tone)
        return;
    memory->channel.tone = tone;
    string_copy(memory->extras[EXTRA_TONE_MODE], MEMORY_EXTRA_SIZE, tone ? "Tone" : "");
    if (tone)
        string_copy(memory->extras[EXTRA_R_TONE], MEMORY_EXTRA_SIZE, tone_text(tone).text);
}

static bool is_blank(char character)
{
    return (unsigned char)character <= ' ' || character == 0x7F;
}

static bool copy_tidily(char *to, size_t size, const char *from, bool keep_lines)
{
    while (*from && is_blank(*from))
        from++;
    size_t length = strlen(from);

    while (length > 0 && is_blank(from[length - 1]))
        length--;
    if (length >= size)
        return false;
    memcpy(to, from, length);
    to[length] = '\0';
    for (; *to; to++) {
        if (is_blank(*to) && !(keep_lines && *to == '\n'))
            *to = ' ';
    }
    return true;
}

bool memory_set_name(struct memory *memory, const char *name, struct outcome *outcome)
{
    return copy_tidily(memory->channel.name, CHANNEL_NAME_SIZE, name, false) ||
           outcome_fail(outcome, REASON_LIMIT, "a name may have at most %d bytes",
                        CHANNEL_NAME_SIZE - 1);
}

bool memory_set_comment(struct memory *memory, const char *comment, struct outcome *outcome)
{
    return copy_tidily(memory->comment, MEMORY_COMMENT_SIZE, comment, true) ||
           outcome_fail(outcome, REASON_LIMIT, "a comment may have at most %d bytes",
                        MEMORY_COMMENT_SIZE - 1);
}

#include "protocol/memory/memory.h"

#include <string.h>

#include "protocol/memory/chirp_columns.h"
#include "protocol/text.h"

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
    if (!tone)
        return;
    /* As after an import, CHIRP's usual tone is left unsaid. */
    memory->extras[EXTRA_R_TONE][0] = '\0';
    if (strcmp(chirp_extra(memory, EXTRA_R_TONE), tone_text(tone).text) != 0)
        string_copy(memory->extras[EXTRA_R_TONE], MEMORY_EXTRA_SIZE, tone_text(tone).text);
}

static bool is_control_or_space(char character)
{
    return character != '\0' && ((unsigned char)character <= ' ' || character == 0x7F);
}

static size_t length_if_at(const char *text, const char *character)
{
    return strncmp(text, character, strlen(character)) == 0 ? strlen(character) : 0;
}

/* It drops what an import would: blanks at either end, and byte-order marks anywhere. */
static bool copy_tidily(char *to, size_t size, const char *from, bool keep_lines)
{
    struct text tidy = { 0 };
    size_t length = 0;

    while (*from) {
        size_t mark = length_if_at(from, "\ufeff");
        size_t blank = is_control_or_space(*from) ? 1 : length_if_at(from, "\u00a0");
        size_t taken = MAX(mark + blank, 1);

        if (!mark && (!blank || length > 0))
            text_add_bytes(&tidy, blank == 1 && !(keep_lines && *from == '\n') ? " " : from, taken);
        if (!mark && !blank)
            length = tidy.length;
        from += taken;
    }
    if (length < size)
        string_format(to, size, "%.*s", (int)length, text_string(&tidy));
    text_free(&tidy);
    return length < size;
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

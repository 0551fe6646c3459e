#include "clients/shackctl/wording.h"

void word_freq(const cJSON *state, struct text *out)
{
    text_add(out, freq_pretty(field_freq(state, "hz")).text);
}

void word_output(const cJSON *state, struct text *out)
{
    text_add(out, freq_pretty(field_freq(state, "output_hz")).text);
}

void word_mode(const cJSON *state, struct text *out)
{
    text_add(out, field_text(state, "mode"));
}

void word_vfo(const cJSON *state, struct text *out)
{
    text_add(out, field_text(state, "vfo"));
}

void word_split(const cJSON *state, struct text *out)
{
    if (field_flag(state, "split"))
        text_printf(out, "on, transmitting on VFO %s at %s", field_text(state, "tx_vfo"),
                    freq_pretty(field_freq(state, "tx_hz")).text);
    else
        text_add(out, "off");
}

static void word_offset(bool on, freq_t offset, struct text *out)
{
    if (on)
        text_printf(out, "%s%s", offset > 0 ? "+" : "", freq_pretty(offset).text);
    else
        text_add(out, "off");
}

void word_rit(const cJSON *state, struct text *out)
{
    word_offset(field_flag(state, "rit"), field_freq(state, "rit_hz"), out);
}

void word_xit(const cJSON *state, struct text *out)
{
    word_offset(field_flag(state, "xit"), field_freq(state, "xit_hz"), out);
}

void word_shift(const cJSON *state, struct text *out)
{
    bool down = field_is(state, "shift", "-");

    word_offset(down || field_is(state, "shift", "+"),
                field_freq(state, "shift_hz") * (down ? -1 : 1), out);
}

void word_activity(const cJSON *state, struct text *out)
{
    const char *guard = field_text(field(state, "tx"), "state");

    if (field_flag(field(state, "tx"), "alarm"))
        text_add(out, "ALARM");
    else if (!field_flag(state, "online"))
        text_add(out, "offline");
    else if (field(state, "output_hz"))
        text_add(out, field_freq(state, "output_hz") != 0 ? "output on" : "output off");
    else if (field_is(field(state, "tx"), "state", "ready") || *guard == '\0')
        text_add(out, field_flag(state, "ptt") ? "transmitting" : "receiving");
    else
        for (; *guard; guard++)
            text_add_char(out, (char)(*guard == '_' ? ' ' : *guard));
}

static void start_note(struct text *notes, const char *words)
{
    text_printf(notes, "%s%s", notes->length > 0 ? "; " : "", words);
}

static void note_text(struct text *notes, const char *lead, const char *text)
{
    if (*text != '\0') {
        start_note(notes, lead);
        text_add(notes, text);
    }
}

static void note_channel(const cJSON *state, struct text *notes)
{
    if (cJSON_IsNumber(field(state, "channel"))) {
        start_note(notes, "memory ");
        text_printf(notes, "%.0f", field_number(state, "channel"));
    }
    if (field_is(state, "shift", "+") || field_is(state, "shift", "-")) {
        start_note(notes, "shift ");
        word_shift(state, notes);
    }
    if (field_freq(state, "tone_hz") != 0) {
        start_note(notes, "tone ");
        text_add(notes, freq_pretty(field_freq(state, "tone_hz")).text);
    }
}

void word_notes(const cJSON *state, struct text *out)
{
    static const struct {
        const char *flag;
        const char *words;
        wording *value;
    } flags[] = {
        { "power_lost", "lost power", NULL },
        { "split", "split ", word_split },
        { "rit", "RIT ", word_rit },
        { "xit", "XIT ", word_xit },
        { "dial_locked", "dial locked", NULL },
        { "dcd", "signal heard", NULL },
        { "assumed", "frequency assumed", NULL },
    };
    struct text notes = { 0 };

    note_text(&notes, "keyed by ", field_text(field(state, "tx"), "owner"));
    note_text(&notes, "", field_text(field(state, "tx"), "reason"));
    note_text(&notes, "", field_text(state, "offline_reason"));
    if (field_flag(state, "online") && cJSON_IsFalse(field(state, "locked")))
        start_note(&notes, "unlocked");
    if (field_is(state, "variant", "binary"))
        start_note(&notes, "binary kind, fixed 10 MHz");
    note_text(&notes, "scan: ", field_text(field(state, "scan"), "state"));
    note_text(&notes, "pattern: ", field_text(field(state, "pattern"), "title"));
    note_text(&notes, "waiting: ", field_text(field(state, "pattern"), "reason"));
    note_channel(state, &notes);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (!field_flag(state, flags[i].flag))
            continue;
        start_note(&notes, flags[i].words);
        if (flags[i].value)
            flags[i].value(state, &notes);
    }
    text_add(out, text_string(&notes));
    text_free(&notes);
}

bool say_state(struct session *session, const cJSON *state, wording *part)
{
    struct text words = { 0 };

    if (!state)
        return false;
    if (session->json) {
        session_say_json(session, state);
        return true;
    }
    part(state, &words);
    session_say(session, "%s", text_string(&words));
    text_free(&words);
    return true;
}

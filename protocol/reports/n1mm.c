#include "protocol/reports/n1mm.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/utf8.h"

/* XML has no way to write most control characters, or U+FFFE and U+FFFF. */
static bool is_forbidden(const char *at, size_t length)
{
    return length == 0 || (unsigned char)*at < ' ' ||
           (length == 3 && memcmp(at, "\xef\xbf", 2) == 0 && (unsigned char)at[2] >= 0xbe);
}

static void add_text(struct text *out, const char *name, const char *text)
{
    text_printf(out, "<%s>", name);
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        size_t length = utf8_char_length(at, (size_t)(end - at));

        if (is_forbidden(at, length))
            text_add_char(out, '?');
        else if (*at == '&')
            text_add(out, "&amp;");
        else if (*at == '<' || *at == '>')
            text_add(out, *at == '<' ? "&lt;" : "&gt;");
        else
            text_add_bytes(out, at, length);
        at += length ? length : 1;
    }
    text_printf(out, "</%s>\r\n", name);
}

static void add_number(struct text *out, const char *name, int64_t number)
{
    text_printf(out, "<%s>%" PRId64 "</%s>\r\n", name, number, name);
}

static void add_flag(struct text *out, const char *name, bool truth)
{
    add_text(out, name, truth ? "True" : "False");
}

static void add_freq(struct text *out, const char *name, freq_t freq)
{
    add_number(out, name, freq_round(freq, 10 * HZ) / (10 * HZ));
}

void n1mm_write(const struct radio_info *info, struct text *out)
{
    const struct tuning *tuning = &info->tuning;

    text_add(out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n<RadioInfo>\r\n");
    add_text(out, "app", "shackd");
    add_text(out, "StationName", info->station);
    add_number(out, "RadioNr", info->number);
    add_freq(out, "Freq", tuning->rx);
    add_freq(out, "TXFreq", tuning->tx);
    add_text(out, "Mode", logged_mode_name(tuning->tx_mode));
    add_text(out, "mycall", info->call);
    add_text(out, "OpCall", info->call);
    add_flag(out, "IsRunning", false);
    add_number(out, "FocusEntry", 0);
    add_number(out, "EntryWindowHwnd", 0);
    add_number(out, "Antenna", 0);
    add_text(out, "Rotors", "");
    add_number(out, "FocusRadioNr", info->active_number);
    add_flag(out, "IsStereo", false);
    add_flag(out, "IsSplit", info->split);
    add_number(out, "ActiveRadioNr", info->active_number);
    add_flag(out, "IsTransmitting", info->transmitting);
    add_text(out, "FunctionKeyCaption", "");
    add_text(out, "RadioName", info->radio);
    add_number(out, "AuxAntSelected", -1);
    add_text(out, "AuxAntSelectedName", "");
    add_flag(out, "IsConnected", info->connected);
    text_add(out, "</RadioInfo>\r\n");
}

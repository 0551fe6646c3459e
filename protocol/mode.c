#include "protocol/mode.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    const char *alias;
    uint32_t hamlib_bit;
} table[MODE_COUNT] = {
    [MODE_AM] = { "AM", NULL, 0x1 },
    [MODE_CW] = { "CW", NULL, 0x2 },
    [MODE_USB] = { "USB", NULL, 0x4 },
    [MODE_LSB] = { "LSB", NULL, 0x8 },
    [MODE_RTTY] = { "RTTY", NULL, 0x10 },
    [MODE_FM] = { "FM", NULL, 0x20 },
    [MODE_WFM] = { "WFM", NULL, 0x40 },
    [MODE_CWR] = { "CWR", "CW-R", 0x80 },
    [MODE_RTTYR] = { "RTTYR", "RTTY-R", 0x100 },
    [MODE_AMS] = { "AMS", NULL, 0x200 },
    [MODE_PKTLSB] = { "PKTLSB", "LSB-D", 0x400 },
    [MODE_PKTUSB] = { "PKTUSB", "USB-D", 0x800 },
    [MODE_PKTFM] = { "PKTFM", "FM-D", 0x1000 },
    [MODE_FMN] = { "FMN", "NFM", 0x200000 },
};

const char *mode_name(enum mode mode)
{
    return table[mode].name;
}

bool mode_parse(const char *name, enum mode *mode)
{
    for (enum mode each = 0; each < MODE_COUNT; each++) {
        const char *alias = table[each].alias;

        if (strcasecmp(name, table[each].name) == 0 || (alias && strcasecmp(name, alias) == 0)) {
            *mode = each;
            return true;
        }
    }
    return false;
}

uint32_t mode_hamlib_bits(mode_set modes)
{
    uint32_t bits = 0;

    for (enum mode each = 0; each < MODE_COUNT; each++) {
        if (modes & MODE_BIT(each))
            bits |= table[each].hamlib_bit;
    }
    return bits;
}

struct mode_names mode_list(mode_set modes)
{
    struct mode_names names = { "" };

    for (enum mode each = 0; each < MODE_COUNT; each++) {
        size_t used = strlen(names.text);

        if (modes & MODE_BIT(each))
            string_format(names.text + used, sizeof names.text - used, "%s%s", used ? " " : "",
                          table[each].name);
    }
    return names;
}

#include "protocol/pattern/wspr.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define CALL_PLACES 6
#define CALL_BITS 28
#define REST_BITS 22
#define TAIL_BITS 31
#define WINDOW_MIDDLE (1500 * HZ)

static const char alphabet[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ ";

static const uint8_t sync_bits[] = { 0xC0, 0x8E, 0x25, 0xE0, 0x25, 0x02, 0xCD,
                                     0x1A, 0x1A, 0xA9, 0x2C, 0x6A, 0x20, 0x93,
                                     0xB3, 0x47, 0x05, 0x30, 0x1A, 0xC6, 0x00 };

static const struct {
    const char *name;
    freq_t dial;
} bands[] = {
    { "2200m", 136000 * HZ }, { "630m", 474200 * HZ },  { "160m", 1836600 * HZ },
    { "80m", 3568600 * HZ },  { "40m", 7038600 * HZ },  { "30m", 10138700 * HZ },
    { "20m", 14095600 * HZ }, { "17m", 18104600 * HZ },
};

/* The place of a character in the alphabet, if it is from `first` to `last`; or -1. */
static int code_of(char character, int first, int last)
{
    const char *found = character ? strchr(alphabet, toupper((unsigned char)character)) : NULL;

    return found && found - alphabet >= first && found - alphabet <= last ? (int)(found - alphabet)
                                                                          : -1;
}

static bool pack_call(const char *call, uint32_t *packed)
{
    static const int ranges[CALL_PLACES][2] = { { 0, 36 },  { 0, 35 },  { 0, 9 },
                                                { 10, 35 }, { 10, 36 }, { 10, 36 } };
    static const uint32_t radix[CALL_PLACES] = { 37, 36, 10, 27, 27, 27 };
    size_t length = strlen(call);
    size_t lead = length > 2 && isdigit((unsigned char)call[2]) ? 0 : 1;
    char padded[CALL_PLACES];

    if (lead + length > CALL_PLACES || strchr(call, ' '))
        return false;
    memset(padded, ' ', sizeof padded);
    for (size_t i = 0; i < length; i++)
        padded[lead + i] = call[i];
    *packed = 0;
    for (size_t i = 0; i < CALL_PLACES; i++) {
        int code = code_of(padded[i], ranges[i][0], ranges[i][1]);

        if (code < 0)
            return false;
        *packed = *packed * radix[i] + (uint32_t)(code - ranges[i][0]);
    }
    return true;
}

static bool pack_locator(const char *locator, uint32_t *packed)
{
    static const int ranges[][2] = { { 10, 27 }, { 10, 27 }, { 0, 9 },
                                     { 0, 9 },   { 10, 33 }, { 10, 33 } };
    size_t length = strlen(locator);
    int places[COUNT_OF(ranges)] = { 0 };

    if (length != 4 && length != 6)
        return false;
    for (size_t i = 0; i < length; i++) {
        places[i] = code_of(locator[i], ranges[i][0], ranges[i][1]) - ranges[i][0];
        if (places[i] < 0)
            return false;
    }
    *packed = (uint32_t)((179 - 10 * places[0] - places[2]) * 180 + 10 * places[1] + places[3]);
    return true;
}

static bool is_power(int dbm)
{
    return dbm % 10 == 0 || dbm % 10 == 3 || dbm % 10 == 7;
}

static bool check_power(int dbm, struct outcome *outcome)
{
    int below = dbm;
    int above = dbm;

    if (dbm < 0 || dbm > WSPR_DBM_MAX)
        return outcome_fail(outcome, REASON_INVALID, "WSPR needs a power from 0 to %d dBm",
                            WSPR_DBM_MAX);
    while (!is_power(below))
        below--;
    while (!is_power(above))
        above++;
    return is_power(dbm) ||
           outcome_fail(outcome, REASON_INVALID, "WSPR cannot say %d dBm; give %d or %d", dbm,
                        below, above);
}

/* Counting with the bits reversed scatters neighbours, so that a fade costs no run of them. */
static size_t next_place(unsigned *counter)
{
    size_t place = WSPR_SYMBOLS;

    while (place >= WSPR_SYMBOLS) {
        place = 0;
        for (int bit = 0; bit < 8; bit++)
            place = place << 1 | (*counter >> bit & 1);
        ++*counter;
    }
    return place;
}

static void spread(uint64_t message, uint8_t symbols[WSPR_SYMBOLS])
{
    static const uint32_t taps[] = { 0xF2D05351, 0xE4613C47 };
    uint32_t shifter = 0;
    unsigned counter = 0;

    for (int bit = CALL_BITS + REST_BITS - 1; bit >= -TAIL_BITS; bit--) {
        shifter = shifter << 1 | (uint32_t)(bit >= 0 && (message >> bit & 1));
        for (size_t i = 0; i < COUNT_OF(taps); i++) {
            size_t place = next_place(&counter);
            int sync = sync_bits[place / 8] >> (7 - place % 8) & 1;

            symbols[place] = (uint8_t)(2 * __builtin_parity(shifter & taps[i]) + sync);
        }
    }
}

bool wspr_encode(const char *call, const char *locator, int dbm, uint8_t symbols[WSPR_SYMBOLS],
                 struct outcome *outcome)
{
    uint32_t sign;
    uint32_t square;

    if (!pack_call(call, &sign))
        return outcome_fail(outcome, REASON_INVALID,
                            "WSPR cannot send the call \"%.20s\": it takes one or two characters, "
                            "a digit and one to three letters, with no stroke",
                            call);
    if (!pack_locator(locator, &square))
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.20s\" is no locator: give two letters from A to R and two digits, "
                            "such as FN42",
                            locator);
    if (!check_power(dbm, outcome))
        return false;
    spread((uint64_t)sign << REST_BITS | (square * 128 + (uint32_t)dbm + 64), symbols);
    return true;
}

bool wspr_parse_power(const char *text, int *dbm, struct outcome *outcome)
{
    size_t length = strspn(text, "0123456789.,+");
    const char *unit = text + length + strspn(text + length, " ");
    int64_t milliwatts = strcasecmp(unit, "W") == 0 ? 1000 : strcasecmp(unit, "mW") == 0;
    int64_t thousandths;
    char number[12];

    string_format(number, sizeof number, "%.*s", (int)length, text);
    if (length < sizeof number && decimal_parse(number, 1000, &thousandths)) {
        if (milliwatts && thousandths > 0) {
            *dbm = (int)lround(10 * log10((double)(thousandths * milliwatts) / 1000));
            return check_power(*dbm, outcome);
        }
        if ((!*unit || strcasecmp(unit, "dBm") == 0) && thousandths % 1000 == 0) {
            *dbm = (int)MIN(thousandths / 1000, WSPR_DBM_MAX + 1);
            return check_power(*dbm, outcome);
        }
    }
    return outcome_fail(outcome, REASON_INVALID,
                        "WSPR needs a power from 0 to %d dBm, such as 23 or 200mW, not \"%.20s\"",
                        WSPR_DBM_MAX, text);
}

/* The "m" may be left out. tx_bands calls the lowest band 2190m. */
static bool names_band(const char *typed, const char *name)
{
    size_t digits = strlen(name) - 1;

    if (strcasecmp(typed, "2190m") == 0)
        return name == bands[0].name;
    return strncmp(typed, name, digits) == 0 &&
           (typed[digits] == '\0' || strcasecmp(typed + digits, "m") == 0);
}

bool wspr_band_centre(const char *band, freq_t *centre, struct outcome *outcome)
{
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        if (names_band(band, bands[i].name)) {
            *centre = bands[i].dial + WINDOW_MIDDLE;
            return true;
        }
    }
    outcome_set(outcome, REASON_INVALID, "\"%.20s\" is no WSPR band", band);
    for (size_t i = 0; i < COUNT_OF(bands); i++)
        outcome_set(outcome, REASON_INVALID, "%s%s%s", outcome->message,
                    i ? ", " : "; choose from ", bands[i].name);
    return false;
}

bool wspr_check_not_dial(freq_t centre, struct outcome *outcome)
{
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        if (freq_round(centre, HZ) == bands[i].dial)
            return outcome_fail(outcome, REASON_INVALID,
                                "%s is the receiver's dial for WSPR, and signals lie 1400 to 1600 "
                                "Hz above it; give %s, or the band %s",
                                freq_pretty(bands[i].dial).text,
                                freq_pretty(bands[i].dial + WINDOW_MIDDLE).text, bands[i].name);
    }
    return true;
}

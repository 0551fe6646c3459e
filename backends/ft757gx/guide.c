/* How to look for an FT-757GX. Only Kenwood mode answers on both FTPLUS versions, so the search
 * uses nothing else. */
#include "backends/ft757gx/guide.h"

#include <string.h>

#include "backends/ft757gx/options.h"

static const char *const questions[] = { "cat", "baud", NULL };

/* Each wrong rate is noise to the radio, so the likely ones come first. */
static const int search_order[] = { 4800, 9600, 38400, 19200, 57600, 115200, 2400, 1200 };

static const char *proof(const void *settings)
{
    const struct ft757_options *options = settings;

    return options->cat == CAT_FTPLUS ? "firmware" : NULL;
}

static bool trial(void *settings, unsigned number)
{
    struct ft757_options *options = settings;
    bool was_kenwood = options->cat == CAT_KENWOOD;

    options->firmware = FIRMWARE_UNKNOWN;
    if (number == 0)
        return true;
    options->cat = CAT_KENWOOD;
    if (!was_kenwood && --number == 0)
        return true;
    for (size_t i = 0; i < COUNT_OF(search_order); i++) {
        int baud = ft757_baud_index(search_order[i]);

        if (baud != options->baud && --number == 0) {
            options->baud = baud;
            return true;
        }
    }
    return false;
}

static void recommend(void *settings, const void *owners, const struct details *details)
{
    struct ft757_options *options = settings;
    const struct ft757_options *owned = owners;
    const struct value *version = details_get(details, "firmware");
    enum firmware firmware = !version                            ? owned->firmware
                             : strcmp(version->text, "1.3") == 0 ? FIRMWARE_1_3
                                                                 : FIRMWARE_1_6;

    if (owned->firmware != FIRMWARE_UNKNOWN)
        options->firmware = firmware;
    /* 1.6 takes whichever mode it is spoken to in. */
    if (firmware == FIRMWARE_1_6 && owned->cat == CAT_FTPLUS)
        options->cat = CAT_FTPLUS;
}

const struct guide ft757_guide = {
    .questions = questions,
    .caution = "The CAT port has 5 V logic. Never connect it to RS-232, or straight to a Pi's pin.",
    .proof = proof,
    .trial = trial,
    .recommend = recommend,
    .search_risk = "Bytes at the wrong rate or in the wrong mode can run as FT-757GX commands, "
                   "which may retune it or overwrite a memory. Never search for a stock CPU. "
                   "Afterwards, switch the radio off and on.",
    .silence = "check its power, and the reply wire from the FTPLUS to the computer's RXD, which "
               "the radio lacks as built; firmware 1.3 answers only in Kenwood mode, so switch it "
               "on with VFO A/B held, or set cat = ftplus, which needs no reply wire",
    .unheard = "set a frequency and watch the display; an FTPLUS needs cat = ftplus or "
               "cat = kenwood, and its own baud rate",
};

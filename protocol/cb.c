#include "protocol/cb.h"

#define BAND_CHANNELS 40
#define SPACING (10 * KHZ)

const char *const cb_plan_names[] = { "cept", "uk", "80", NULL };

int cb_channel_count(enum cb_plan plan)
{
    return plan == CB_EIGHTY ? 2 * BAND_CHANNELS : BAND_CHANNELS;
}

static freq_t cept_freq(int channel)
{
    /* Channels 24 and 25 were added later, in the gap below 23. */
    int place = channel == 23 ? 25 : channel == 24 || channel == 25 ? channel - 1 : channel;
    /* Five places among the first twenty belong to remote control. */
    int skipped = place / 4 < 5 ? place / 4 : 5;

    return 26965 * KHZ + SPACING * (place - 1 + skipped);
}

freq_t cb_channel_freq(enum cb_plan plan, int channel)
{
    if (plan == CB_UK || channel > BAND_CHANNELS)
        return 27601250 * HZ + SPACING * ((channel - 1) % BAND_CHANNELS);
    return cept_freq(channel);
}

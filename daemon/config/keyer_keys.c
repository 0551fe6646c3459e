#include "daemon/config/keyer_keys.h"

#include "protocol/morse/code.h"

static const struct setting rows[] = {
    { .key = "morse_wpm",
      .kind = SETTING_INT,
      .offset = offsetof(struct keyer_config, wpm),
      .fallback = "20",
      .min = MORSE_WPM_MIN,
      .max = MORSE_WPM_MAX,
      .help = "The keyer's speed at start, in words a minute." },
    { .key = "morse_lead_ms",
      .kind = SETTING_DURATION,
      .offset = offsetof(struct keyer_config, lead),
      .fallback = "50",
      .max = 5 * SECONDS,
      .unit = MILLISECONDS,
      .help = "The pause between keying the transmitter and the first element." },
    { .key = "morse_hang_ms",
      .kind = SETTING_DURATION,
      .offset = offsetof(struct keyer_config, hang),
      .fallback = "0",
      .max = 30 * SECONDS,
      .unit = MILLISECONDS,
      .help = "How long the transmitter waits for more text, if longer than a word space." },
    { 0 },
};

static bool applies(const struct caps *caps)
{
    return morse_max_wpm(caps) != 0;
}

const struct key_group keyer_keys = { .settings = { rows, sizeof(struct keyer_config) },
                                      .applies = applies };

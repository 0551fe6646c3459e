#include "protocol/json/methods.h"

static bool read_band(const struct param_reading *reading, struct outcome *outcome)
{
    struct correction_order *order = &reading->command->correction;

    order->for_band = true;
    return param_take_band(reading, &order->band_at, outcome);
}

static const struct param_type band_type = { "{\"type\":\"string\"}", read_band };

// clang-format off
#define BAND(help) PARAM("band", band_type, OPTIONAL, help)

const struct method correction_methods[] = {
    { .name = "set_correction", COMMAND(.kind = COMMAND_CORRECTION),
      .params = { RADIO_PARAM,
                  PARAM("hz", param_freq, REQUIRED, "The true frequency minus the radio's own.",
                        IN_COMMAND(freq), .min = -CORRECTION_MAX, .max = CORRECTION_MAX),
                  BAND("Such as \"20m\". Left out, wherever no band has its own offset.") },
      .help = "Store a frequency correction. The radio stays where it is, and its reading changes." },

    { .name = "clear_correction", COMMAND(.kind = COMMAND_CORRECTION, .correction.clear = true),
      .params = { RADIO_PARAM, BAND("Left out, every offset is cleared.") },
      .help = "Remove a frequency correction." },

    { .name = "get_correction", .action = ACTION_QUERY, COMMAND(.kind = COMMAND_CORRECTION),
      .params = { RADIO_PARAM },
      .help = "Read the frequency corrections.",
      .result = "An object with the general offset in `hz`, and each band's own in `bands`." },

    { 0 },
};
// clang-format on

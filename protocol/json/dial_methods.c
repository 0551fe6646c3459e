/* The methods of the dial. */
#include "protocol/cb.h"
#include "protocol/json/methods.h"

#define STEPS_MAX 10000

static bool read_shift(const struct param_reading *reading, struct outcome *outcome)
{
    static const char *const names[] = {
        [DUPLEX_NONE] = "none", [DUPLEX_PLUS] = "+", [DUPLEX_MINUS] = "-", NULL
    };
    int index = 0;

    reading->command->has_on = param_take_choice(reading->item, names, &index, outcome);
    reading->command->shift = (enum duplex)index;
    return reading->command->has_on;
}

static bool read_band(const struct param_reading *reading, struct outcome *outcome)
{
    reading->command->has_freq = true;
    return param_take_band(reading, &reading->command->freq, outcome);
}

static bool read_cb_channel(const struct param_reading *reading, struct outcome *outcome)
{
    enum cb_plan plan = (enum cb_plan)reading->command->cb_plan;
    int64_t channel = 0;

    if (!param_take_int(reading->item, 1, cb_channel_count(plan), &channel, outcome))
        return false;
    reading->command->freq = cb_channel_freq(plan, (int)channel);
    return true;
}

static const struct param_type shift_type = {
    "{\"type\":\"string\",\"enum\":[\"none\",\"+\",\"-\"]}", read_shift
};
static const struct param_type band_type = { "{\"type\":\"string\"}", read_band };
static const struct param_type cb_channel_type = { "{\"type\":\"integer\"}", read_cb_channel };

// clang-format off
#define COUNT(name, need, help) \
    PARAM(name, param_int, need, help, IN_COMMAND(move.count), .min = -STEPS_MAX, .max = STEPS_MAX)
#define WHICH_VFO PARAM("vfo", param_vfo, OPTIONAL, "A or B. Left out, the active one.")
#define OFFSET \
    PARAM("hz", param_hz, ONE_OF, "The offset. Any but 0 switches it on, unless `on` is given."), \
    PARAM("on", param_on, ONE_OF, "The switch. The offset is kept while it is off.")

const struct method dial_methods[] = {
    { .name = "set_freq", COMMAND(.kind = COMMAND_SET_FREQ, .vfo = VFO_ACTIVE),
      .params = { RADIO_PARAM,
                  PARAM("hz", param_hz, REQUIRED, "The frequency. It is rounded to the radio's step."),
                  WHICH_VFO },
      .help = "Tune. A tuning that is overtaken by a newer one shares that one's outcome." },

    { .name = "set_mode", COMMAND(.kind = COMMAND_SET_MODE, .vfo = VFO_ACTIVE),
      .params = { RADIO_PARAM,
                  PARAM("mode", param_mode, REQUIRED, "One of the radio's `modes`."),
                  PARAM("passband", param_passband, OPTIONAL,
                    "The width in Hz. 0, the default, is the mode's normal width; -1 keeps it."),
                  WHICH_VFO },
      .help = "Set the mode. Where only a panel switch sets it, shackd remembers it." },

    { .name = "set_vfo", COMMAND(.kind = COMMAND_SET_VFO),
      .params = { RADIO_PARAM, PARAM("vfo", param_vfo, REQUIRED, "A or B.") },
      .help = "Choose the VFO to receive on." },

    { .name = "set_split", COMMAND(.kind = COMMAND_SET_SPLIT, .vfo = VFO_OTHER),
      .params = { RADIO_PARAM,
                  PARAM("on", param_on, REQUIRED, "Whether to work split."),
                  PARAM("tx_vfo", param_vfo, OPTIONAL, "A or B. Left out, the one not active."),
                  PARAM("tx_hz", param_hz, OPTIONAL, "A frequency for that VFO.") },
      .help = "Transmit on another VFO. shackd retunes before keying and after unkeying." },

    { .name = "set_rit", COMMAND(.kind = COMMAND_SET_RIT),
      .params = { RADIO_PARAM, OFFSET },
      .help = "Offset the receive frequency." },

    { .name = "set_xit", COMMAND(.kind = COMMAND_SET_XIT),
      .params = { RADIO_PARAM, OFFSET },
      .help = "Offset the transmit frequency." },

    { .name = "set_shift", COMMAND(.kind = COMMAND_SET_SHIFT),
      .params = { RADIO_PARAM,
                  PARAM("shift", shift_type, ONE_OF, "\"+\", \"-\" or \"none\"."),
                  PARAM("hz", param_hz, ONE_OF, "Its size. It is kept while there is no shift.") },
      .help = "Transmit above or below the receive frequency, for a repeater." },

    { .name = "set_step", COMMAND(.kind = COMMAND_SET_STEP),
      .params = { RADIO_PARAM, PARAM("hz", param_hz, REQUIRED, "A multiple of the radio's step.") },
      .help = "Choose the size of a step." },

    { .name = "step", COMMAND(.kind = COMMAND_MOVE, .move.kind = MOVE_STEPS),
      .params = { RADIO_PARAM, COUNT("steps", REQUIRED, "How many; negative is down.") },
      .help = "Tune up or down in steps." },

    { .name = "set_band", COMMAND(.kind = COMMAND_MOVE, .move.kind = MOVE_BANDS),
      .params = { RADIO_PARAM,
                  PARAM("band", band_type, ONE_OF, "One of the radio's `bands`, such as \"20m\"."),
                  COUNT("steps", ONE_OF, "How many bands up; negative is down.") },
      .help = "Go to where the radio last was in another amateur band." },

    { .name = "set_cb_channel",
      COMMAND(.kind = COMMAND_SET_FREQ, .vfo = VFO_ACTIVE, .has_freq = true),
      .params = { RADIO_PARAM,
                  PARAM("plan", param_choice, OPTIONAL, "\"cept\" (the default; also FCC), \"uk\" or \"80\".",
                        IN_COMMAND(cb_plan), .choices = cb_plan_names),
                  PARAM("channel", cb_channel_type, REQUIRED, "From 1 to 40, or to 80.") },
      .help = "Tune a CB channel. Transmitting there needs it in `tx_bands`." },

    { .name = "copy_vfo", COMMAND(.kind = COMMAND_MOVE, .move.kind = MOVE_COPY_VFO),
      .params = { RADIO_PARAM },
      .help = "Give the other VFO the active one's frequency and mode." },

    { .name = "swap_vfos", COMMAND(.kind = COMMAND_SWAP_VFOS),
      .params = { RADIO_PARAM },
      .help = "Exchange what the two VFOs hold." },

    { .name = "set_lock", COMMAND(.kind = COMMAND_LOCK_DIAL),
      .params = { RADIO_PARAM, PARAM("on", param_on, REQUIRED, "Whether tuning is refused.") },
      .help = "Lock the dial against clients. The radio's own knob still turns." },

    { 0 },
};
// clang-format on

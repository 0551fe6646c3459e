/* The methods of the station itself, the dial and the transmitter. */
#include "protocol/json/methods.h"

// clang-format off
#define RADIOS PARAM("radio", param_radio, OPTIONAL, "The radio's name. Left out, all radios.")
#define WHICH_VFO PARAM("vfo", param_vfo, OPTIONAL, "A or B. Left out, the active one.")
#define OFFSET \
    PARAM("hz", param_hz, ONE_OF, "The offset. Any but 0 switches it on, unless `on` is given."), \
    PARAM("on", param_on, ONE_OF, "The switch. The offset is kept while it is off.")

const struct method core_methods[] = {
    { .name = "list_radios", .action = ACTION_LIST_RADIOS, .scope = SCOPE_STATION,
      .help = "List the radios and what each can do.",
      .result = "An array with an object for each radio." },

    { .name = "get_state", .action = ACTION_GET_STATE,
      .params = { RADIO_PARAM },
      .help = "Read the state, from memory and at once." },

    { .name = "subscribe", .action = ACTION_SUBSCRIBE, .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "Ask for a `state` notification now and at each change.",
      .result = "An object whose `subscribed` names the radios that this connection follows." },

    { .name = "unsubscribe", .action = ACTION_UNSUBSCRIBE, .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "End the notifications.",
      .result = "As for subscribe." },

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

    { .name = "set_ptt", COMMAND(.kind = COMMAND_SET_PTT),
      .params = { RADIO_PARAM, PARAM("on", param_on, REQUIRED, "true keys; false unkeys, whoever keyed.") },
      .help = "Key or unkey the transmitter. It is unkeyed when this connection ends." },

    { .name = "stop", COMMAND(.kind = COMMAND_STOP), .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "The emergency stop: unkey, whoever keyed, and clear a time-out.",
      .result = "The state; an array of states if it stopped several radios." },

    { .name = "run_function", COMMAND(.kind = COMMAND_FUNCTION),
      .params = { RADIO_PARAM,
                  PARAM("name", param_function, REQUIRED, "One of the radio's `functions`."),
                  PARAM("args", param_function_args, OPTIONAL, "Its arguments, by name."),
                  PARAM("confirm", param_bool, OPTIONAL, "true, if the function has a `warning`.",
                        IN_COMMAND(confirmed)) },
      .help = "Run something that only this model does." },

    { .name = "rpc.discover", .action = ACTION_DISCOVER, .scope = SCOPE_STATION,
      .help = "Describe these methods.",
      .result = "An OpenRPC document." },

    { 0 },
};
// clang-format on

/* The methods of the station itself and the transmitter. */
#include "protocol/json/methods.h"

// clang-format off
#define RADIOS PARAM("radio", param_radio, OPTIONAL, "The radio's name. Left out, all that this connection has the right for.")

const struct method core_methods[] = {
    { .name = "list_radios", .action = ACTION_LIST_RADIOS, .scope = SCOPE_STATION,
      .help = "List the radios that this connection may view, and what each can do.",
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

    { .name = "set_ptt", COMMAND(.kind = COMMAND_SET_PTT),
      .params = { RADIO_PARAM, PARAM("on", param_on, REQUIRED, "true keys; false unkeys, whoever keyed.") },
      .help = "Key or unkey the transmitter. It is unkeyed when this connection ends." },

    { .name = "stop", COMMAND(.kind = COMMAND_STOP), .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "The emergency stop: unkey, whoever keyed, end Morse, patterns and scans, and clear a time-out.",
      .result = "The state; an array of states if it stopped several radios." },

    { .name = "list_transmissions", .action = ACTION_QUERY, COMMAND(.kind = COMMAND_TX_LOG),
      .params = { RADIO_PARAM },
      .help = "Read the last 100 transmissions. Subscribers get each as a `transmission` notification.",
      .result = "An array, newest first, with `by`, `time` (seconds since 1970), `hz`, `seconds`, `ended` and `fault`." },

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

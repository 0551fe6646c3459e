/* The methods by which one connection stands for several rigctld programs. */
#include "protocol/json/methods.h"

/* These make no command, so protocol/rigctld/relay.c reads them. */
static const struct param_type string = { "{\"type\":\"string\"}", NULL };
static const struct param_type integer = { "{\"type\":\"integer\"}", NULL };
static const struct param_type boolean = { "{\"type\":\"boolean\"}", NULL };
static const struct param_type strings = { "{\"type\":\"array\",\"items\":{\"type\":\"string\"}}",
                                           NULL };

// clang-format off
#define PROGRAM PARAM("program", integer, REQUIRED, "From 1 to 64. Each number is a client of its own, with this connection's rights and heartbeat.")

const struct method relay_methods[] = {
    { .name = "relay_rigctld", .action = ACTION_RELAY,
      .params = { RADIO_PARAM, PROGRAM,
                  PARAM("command", string, REQUIRED, "The long name of a rigctld command that is no read: `set_freq`."),
                  PARAM("args", strings, OPTIONAL, "Its arguments."),
                  PARAM("target", string, OPTIONAL, "The VFO that it names, as in VFO mode: `VFOB`."),
                  PARAM("own_vfo", string, OPTIONAL, "`A` or `B`, if the program has chosen a VFO that the radio has not taken."),
                  PARAM("memory", integer, OPTIONAL, "The memory that the program last chose.") },
      .help = "Run a rigctld command for a program behind this connection, by the rules of the rigctld port. `set_vfo` takes effect at once." },

    { .name = "end_relay", .action = ACTION_END_RELAY, .scope = SCOPE_STATION,
      .params = { PROGRAM,
                  PARAM("on_purpose", boolean, OPTIONAL, "true if it said `q`.") },
      .help = "Say that a program behind this connection has gone. Its number is free again.",
      .result = "An empty object." },

    { 0 },
};
// clang-format on

#include "protocol/json/methods.h"

// clang-format off
#define LINES(verb_) COMMAND(.kind = COMMAND_LINES, .lines.verb = (verb_))

const struct method lines_methods[] = {
    { .name = "get_lines", .action = ACTION_QUERY, LINES(LINES_GET),
      .params = { RADIO_PARAM },
      .help = "Read every wired line.",
      .result = "An array. Each line has `name`, `pin`, `output`, `active_low`, `active` and `keys`." },

    { .name = "set_line", LINES(LINES_SET),
      .params = { RADIO_PARAM,
                  PARAM("name", param_text, REQUIRED, "The line's name, or its pin.",
                        IN_COMMAND(lines.name), .max = 64),
                  PARAM("on", param_on, REQUIRED, "true makes it active.") },
      .help = "Set one output that does not key. It needs allow_set_lines in the configuration." },

    { .name = "start_trace", LINES(LINES_START_TRACE),
      .params = { RADIO_PARAM },
      .help = "Record every change of a line. The record is dropped when this connection ends." },

    { .name = "stop_trace", LINES(LINES_STOP_TRACE),
      .params = { RADIO_PARAM },
      .help = "Stop recording. The record can still be read." },

    { .name = "get_trace", .action = ACTION_QUERY, LINES(LINES_GET_TRACE),
      .params = { RADIO_PARAM,
                  PARAM("from", param_int, OPTIONAL, "The first change wanted, counting from 0.",
                        IN_COMMAND(lines.from), .max = TRACE_CHANGES_MAX) },
      .help = "Read up to 2000 changes of the record.",
      .result = "`lines` (names), `changes` ([microseconds, bits], where bit 0 is the first line), "
                "`total`, `length_us`, `recording` and `full`." },

    { 0 },
};
// clang-format on

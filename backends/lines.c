#include "backends/lines.h"

const struct line_group common_lines[] = {
    { .key = "ptt_line",
      .lines = LINE_PTT,
      .output = true,
      .help = "Keys the transmitter.",
      .guarded_by = "shackctl ptt (set_ptt)" },
    { .key = "dcd", .lines = LINE_DCD, .help = "Active while a signal is heard." },
    { .key = "tx_sense", .lines = LINE_TX_SENSE, .help = "Active while the radio transmits." },
    { .key = "key_line",
      .lines = LINE_KEY,
      .output = true,
      .help = "The Morse key.",
      .guarded_by = "shackctl key (set_key)" },
    { .key = "lock", .lines = LINE_LOCK, .help = "Active while the synthesizer is locked." },
    { .key = "inhibit",
      .lines = LINE_INHIBIT,
      .help = "Active while the radio must not transmit." },
    { 0 },
};

/* The simulated unit, of either kind. sim.c is its power and its lock, and sim_port.c its serial
 * port. */
#pragma once

#include "backends/simulator.h"

#define RUBY_SIM_SERIAL ((struct serial_format){ 9600, 1 })

enum ruby_sim_variant { RUBY_SIM_PROGRAMMABLE, RUBY_SIM_BINARY };
enum ruby_sim_line_end { RUBY_SIM_CR, RUBY_SIM_LF, RUBY_SIM_CRLF };

struct ruby_sim_settings {
    enum ruby_sim_variant variant;
    freq_t reference, true_reference;
    freq_t freq;
    int offset;
    bool ok, echo, low_digits, cold, log_words;
    enum ruby_sim_line_end line_end;
    nanos reply_delay, store_time, warm_up;
};

struct ruby_sim {
    struct port *port;
    const struct ruby_sim_settings *settings;
    struct sim_view view;
    bool powered, ignores_writes;
    nanos locks_at; /* 0 while it is locked */

    /* The word, or the bits of the binary kind's offset. */
    uint32_t value, stored;

    uint8_t input[32];
    size_t input_length;
    nanos last_byte;
    bool excused; /* it came on in the middle of a command, or the computer has been blamed */

    uint8_t reply[128];
    size_t reply_length;
    nanos reply_at;
    nanos busy_until; /* with a reply or with its EEPROM */
};

extern const struct simulator fe5680a_simulator;

void ruby_sim_take_byte(struct ruby_sim *sim, uint8_t byte);

/* What it really emits. */
freq_t ruby_sim_output(const struct ruby_sim *sim);

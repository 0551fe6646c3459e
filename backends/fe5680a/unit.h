/* What the driver believes about the unit, and how that is shown in the state. */
#pragma once

#include "backends/fe5680a/settings.h"

/* A programmable unit's word, or a binary unit's offset. */
typedef int64_t unit_value;

#define NO_VALUE INT64_MIN

struct fe5680a_unit {
    struct driver_port *port;
    struct fe5680a_trim trim;
    enum fe5680a_variant variant; /* auto until it has answered */
    freq_t reference;
    unit_value value;
    unit_value previous; /* what it had before a value that has not been read back, or NO_VALUE */
    unit_value first;    /* what it had when it first answered */
    unit_value stored;   /* what it starts with, or NO_VALUE: that cannot be read */
    unit_value replaced; /* what the first store overwrote, or NO_VALUE */
    bool power_lost;
};

void fe5680a_unit_init(struct fe5680a_unit *unit, struct driver_port *port,
                       const struct fe5680a_settings *settings);

struct word_scale fe5680a_unit_scale(const struct fe5680a_unit *unit);

/* The unit has been read. A value that it was not given means that it has lost power. */
void fe5680a_unit_read(struct fe5680a_unit *unit, enum fe5680a_variant variant, freq_t reference,
                       unit_value value);

/* It has been sent a value, or has been told to store the one that it has. */
void fe5680a_unit_given(struct fe5680a_unit *unit, unit_value value);
void fe5680a_unit_storing(struct fe5680a_unit *unit, unit_value value);

void fe5680a_unit_report_details(const struct fe5680a_unit *unit);
void fe5680a_unit_report_freq(const struct fe5680a_unit *unit);

/* A word in hex, or an offset in decimal. */
struct value fe5680a_unit_spell(const struct fe5680a_unit *unit, unit_value value);

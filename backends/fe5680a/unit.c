#include "backends/fe5680a/unit.h"

#include <inttypes.h>
#include <stdlib.h>

/* A calibration further than this from the unit's own reference is probably another unit's. */
#define CALIBRATION_DOUBT (50 * HZ)

static const struct value nothing = { VALUE_NONE };

static void forget(struct fe5680a_unit *unit)
{
    unit->value = unit->previous = unit->first = unit->stored = unit->replaced = NO_VALUE;
    unit->power_lost = false;
}

void fe5680a_unit_init(struct fe5680a_unit *unit, struct driver_port *port,
                       const struct fe5680a_settings *settings)
{
    struct outcome ignored;
    const char *key;

    unit->port = port;
    fe5680a_read_trim(settings, &unit->trim, &key, &ignored); /* the configuration has passed it */
    forget(unit);
}

static bool is_binary(const struct fe5680a_unit *unit)
{
    return unit->variant == VARIANT_BINARY;
}

static bool is_calibrated(const struct fe5680a_unit *unit)
{
    return unit->trim.calibration.word != 0;
}

struct word_scale fe5680a_unit_scale(const struct fe5680a_unit *unit)
{
    return is_calibrated(unit) ? unit->trim.calibration : word_scale_of_reference(unit->reference);
}

struct value fe5680a_unit_spell(const struct fe5680a_unit *unit, unit_value value)
{
    struct value out = value_text(word_in_hex((uint32_t)value).text);

    if (is_binary(unit))
        string_format(out.text, sizeof out.text, "%" PRId64, value);
    return out;
}

static const char *noun(const struct fe5680a_unit *unit)
{
    return is_binary(unit) ? "offset" : "word";
}

static freq_t output_of(const struct fe5680a_unit *unit)
{
    return is_binary(unit) ? FE5680A_FIXED_OUTPUT
                           : freq_of_word(fe5680a_unit_scale(unit), (uint64_t)unit->value);
}

/* Changes */

static void greet(const struct fe5680a_unit *unit)
{
    struct port *port = &unit->port->port;

    if (is_binary(unit)) {
        port_log(port, LOG_WARNING,
                 "this is the binary kind of FE-5680A: it gives a fixed 10 MHz, which can be "
                 "trimmed but not tuned; its offset is %" PRId64,
                 unit->first);
        return;
    }
    freq_t in_use = freq_of_word(fe5680a_unit_scale(unit), UINT64_C(1) << 32);

    port_log(port, LOG_INFO, "its reference is %s Hz and its word is %s",
             freq_in_hz(unit->reference).text, fe5680a_unit_spell(unit, unit->first).text);
    if (llabs(in_use - unit->reference) > CALIBRATION_DOUBT)
        port_log(port, LOG_WARNING,
                 "the calibration stands for a reference of %s Hz, far from the unit's own; check "
                 "that it belongs to this unit",
                 freq_in_hz(in_use).text);
}

static void note_power_loss(struct fe5680a_unit *unit, unit_value value)
{
    port_log(&unit->port->port, LOG_WARNING, "it has lost power: its %s went from %s back to %s",
             noun(unit), fe5680a_unit_spell(unit, unit->value).text,
             fe5680a_unit_spell(unit, value).text);
    unit->power_lost = true;
    unit->stored = value;
}

void fe5680a_unit_read(struct fe5680a_unit *unit, enum fe5680a_variant variant, freq_t reference,
                       unit_value value)
{
    if (variant != unit->variant || reference != unit->reference) {
        forget(unit);
        unit->variant = variant;
        unit->reference = reference;
        unit->first = value;
        greet(unit);
    } else if (value != unit->value && value == unit->previous) {
        port_log(&unit->port->port, LOG_WARNING, "it did not take the %s %s", noun(unit),
                 fe5680a_unit_spell(unit, unit->value).text);
    } else if (value != unit->value) {
        note_power_loss(unit, value);
    }
    unit->value = value;
    unit->previous = NO_VALUE;
}

void fe5680a_unit_given(struct fe5680a_unit *unit, unit_value value)
{
    unit->previous = unit->value;
    unit->value = value;
    unit->power_lost = false;
}

void fe5680a_unit_storing(struct fe5680a_unit *unit, unit_value value)
{
    bool is_known = unit->stored != NO_VALUE;
    unit_value old = is_known ? unit->stored : unit->first;

    port_log(&unit->port->port, LOG_WARNING, "storing the %s %s in place of %s%s", noun(unit),
             fe5680a_unit_spell(unit, value).text, fe5680a_unit_spell(unit, old).text,
             is_known ? "" : ", if that, the first one read, was the stored one");
    if (unit->replaced == NO_VALUE)
        unit->replaced = old;
    unit->stored = NO_VALUE;
    fe5680a_unit_report_details(unit);
}

/* Reports */

static void report_value(const struct fe5680a_unit *unit, const char *as_word,
                         const char *as_offset, unit_value value)
{
    bool known = value != NO_VALUE;

    report_detail(unit->port, as_word,
                  known && !is_binary(unit) ? fe5680a_unit_spell(unit, value) : nothing);
    report_detail(unit->port, as_offset, known && is_binary(unit) ? value_int(value) : nothing);
}

static freq_t offset_in_hz(const struct fe5680a_unit *unit)
{
    const int64_t parts_in_a_microhertz = 100000; /* of 10 MHz, in 10^18 */

    return freq_round(unit->value * unit->trim.offset_step, parts_in_a_microhertz) /
           parts_in_a_microhertz;
}

void fe5680a_unit_report_details(const struct fe5680a_unit *unit)
{
    struct driver_port *port = unit->port;
    bool binary = is_binary(unit);

    report_detail(port, "variant", value_text(fe5680a_variant_names[unit->variant]));
    report_detail(port, "output_hz", value_freq(output_of(unit)));
    report_value(unit, "word", "offset", unit->value);
    report_detail(port, "offset_hz", binary ? value_freq(offset_in_hz(unit)) : nothing);
    report_detail(port, "reference_hz", binary ? nothing : value_freq(unit->reference));
    report_detail(port, "calibrated", binary ? nothing : value_bool(is_calibrated(unit)));
    report_detail(port, "power_lost", value_bool(unit->power_lost));
    report_value(unit, "found_word", "found_offset", unit->first);
    report_value(unit, "stored_word", "stored_offset", unit->stored);
    report_value(unit, "replaced_word", "replaced_offset", unit->replaced);
}

void fe5680a_unit_report_freq(const struct fe5680a_unit *unit)
{
    report_freq(unit->port, output_of(unit));
}

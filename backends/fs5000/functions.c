/* The FS5000's own functions, and which of them its wiring allows. */
#include "backends/fs5000/driver.h"

static const struct {
    struct function function;
    enum operation needs;
} table[FS5000_FUNCTION_COUNT] = {
    [FS5000_SWITCH_RECEIVER] = { { .name = "receiver",
                                   .help = "Switches the receiver on or off.",
                                   .args = { { "on", VALUE_BOOL, .help = "On or off." } } },
                                 OP_RECEIVER_OFF },
    [FS5000_TUNE_AERIAL] = { { .name = "tune_aerial",
                               .help = "Transmits a carrier while the aerial tuner tunes.",
                               .transmits = true },
                             OP_TUNE_AERIAL },
    [FS5000_LOW_PASS] = { { .name = "low_pass",
                            .help = "Chooses the transmitter's low-pass filter.",
                            .args = { { "filter", VALUE_INT,
                                        .help = "From 1; 0 chooses it by frequency." } } },
                          OP_LOW_PASS },
    [FS5000_RESET] = { { .name = "reset",
                         .help = "Resets the radio, and loads its receive frequency again." },
                       OP_RESET },
};

const char *fs5000_refusal(const struct profile *profile, enum operation operation, char *why)
{
    const struct procedure *procedure = &profile->procedures[operation];

    if (!procedure->missing)
        return NULL;
    string_format(why, FS5000_REFUSAL_SIZE,
                  "the profile's [%s] needs a line that is not wired; add %s to the radio's "
                  "section of the configuration",
                  profile_operation_name(operation), procedure->missing);
    return why;
}

void fs5000_describe_functions(struct fs5000_derived *derived)
{
    for (int id = 0; id < FS5000_FUNCTION_COUNT; id++) {
        struct function *function = &derived->functions[id];

        *function = table[id].function;
        function->id = id;
        function->refusal =
            fs5000_refusal(&derived->profile, table[id].needs, derived->refusals[id]);
    }
    derived->functions[FS5000_LOW_PASS].args[0].max = (int64_t)derived->profile.filter_count;
}

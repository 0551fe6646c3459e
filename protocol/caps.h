/* What a radio can do, as data. Range checks, list_radios and dump_state all read it. */
#pragma once

#include "protocol/bands.h"
#include "protocol/mode.h"
#include "protocol/value.h"

#define FUNCTION_ARGS_MAX 4

struct function_arg {
    const char *name; /* NULL ends the list; every argument is required */
    enum value_kind kind;
    int64_t min, max; /* for integers and frequencies */
    const char *help;
};

/* Something that only this model does, such as toggling the radio's own split. */
struct function {
    const char *name;
    const char *help;
    const char *warning; /* if set, the function runs only when confirmed, and this says why */
    struct function_arg args[FUNCTION_ARGS_MAX];
    const char *refusal; /* if set, it cannot run as the radio is configured, and this says why */
    int id;              /* the driver's own number for it */
    bool transmits;      /* the guard keys the radio for it, and unkeys it afterwards */
    bool admin;          /* it writes an EEPROM or firmware, or can leave the radio unreachable */
    bool while_offline;  /* it needs only the device, not a radio that answers */
};

struct filter {
    mode_set modes; /* none ends the list; the first filter for a mode is its normal one */
    int width_hz;
};

/* What a crashing daemon sends, blind, to take the radio off the air. Each
 * piece must be harmless whatever was sent before it, and however much of it is lost. */
struct last_words {
    const char *const *pieces; /* ends with NULL; may be NULL */
    nanos pause;               /* before each: enough for any exchange under way to end */
};

enum ptt_method { PTT_NONE, PTT_CAT, PTT_RTS, PTT_DTR, PTT_GPIO };

struct caps {
    /* From the driver. */
    const char *model; /* as in the configuration */
    const char *maker;
    const char *title;
    struct freq_range tunes;
    freq_t step;
    struct bands transmits; /* as built; narrows the default tx_bands, never the owner's */
    int max_milliwatts;
    mode_set modes;
    const struct filter *filters;
    freq_t start_freq; /* in a band: assumed until the radio is read or tuned */
    enum mode start_mode;
    bool reads_freq;
    bool retunes_keyed;     /* false: a retune waits for the unkey */
    bool driver_keys;       /* JOB_KEY keys it; otherwise the station raises LINE_PTT itself */
    bool sets_filter;       /* JOB_SET_FILTER chooses among `filters` */
    bool sets_mode;         /* jobs set its mode and width, and the driver reports them */
    bool provisional;       /* wide guesses, until the driver has asked the radio: report_caps */
    bool is_generator;      /* a signal source: never keyed, 0 Hz is off, and it can run patterns */
    nanos shortest_element; /* of Morse or of a pattern */
    const char *keying_refusal;   /* if set, the radio is not keyed, and this says why */
    struct last_words last_words; /* where dropping the lines is not enough */
    const struct function *functions;
    size_t function_count;
    /* Text or integer state fields whose first values go on disk. Ends with NULL; may be NULL. */
    const char *const *keepsakes;

    /* From the configuration. */
    enum ptt_method ptt;
    bool has_dcd, has_lock, has_key_line;
    bool tx_anywhere;    /* tx_bands = any */
    bool tx_bands_given; /* otherwise they follow `transmits` */
    struct bands tx_bands;
    int region; /* 0 if not set */
};

const char *ptt_method_name(enum ptt_method method);

/* The width of the normal filter for `mode`, or 0 if there is none. */
int caps_normal_width(const struct caps *caps, enum mode mode);

/* The amateur bands of the configured region, as far as the radio tunes them. */
struct bands caps_amateur_bands(const struct caps *caps);

const struct function *caps_find_function(const struct caps *caps, const char *name);

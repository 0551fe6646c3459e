/* The scanner's methods. */
#include "protocol/json/methods.h"

/* The band is the source that a command has at first, so its parameter is read last. */
static bool choose_source(const struct param_reading *reading, enum scan_source source,
                          struct outcome *outcome)
{
    if (reading->command->scan.source != SCAN_BAND)
        return outcome_fail(outcome, REASON_INVALID,
                            "give only one of \"channels\", \"memories\", \"range\", \"between\", "
                            "\"cb\" and \"band\"");
    reading->command->scan.source = source;
    return true;
}

static int array_size(const cJSON *item)
{
    return cJSON_IsArray(item) ? cJSON_GetArraySize(item) : 0;
}

static bool take_freqs(const cJSON *array, freq_t *freqs, struct outcome *outcome)
{
    int count = 0;

    for (const cJSON *item = array->child; item; item = item->next, count++) {
        if (!cJSON_IsNumber(item) || !freq_from_hz(item->valuedouble, &freqs[count]))
            return outcome_fail(outcome, REASON_INVALID,
                                "item %d of \"%s\" must be a number of Hz, such as 145500000",
                                count + 1, array->string);
    }
    return true;
}

static bool take_ints(const cJSON *array, int min, int max, int *numbers, struct outcome *outcome)
{
    int count = 0;
    int64_t number;

    for (const cJSON *item = array->child; item; item = item->next, count++) {
        if (!json_integer(item, min, max, &number))
            return outcome_fail(outcome, REASON_INVALID,
                                "item %d of \"%s\" must be a whole number from %d to %d", count + 1,
                                array->string, min, max);
        numbers[count] = (int)number;
    }
    return true;
}

static bool read_channels(const struct param_reading *reading, struct outcome *outcome)
{
    size_t count = (size_t)array_size(reading->item);

    if (count == 0)
        return param_refuse(reading->item, "an array of Hz, such as [145500000, 145525000]",
                            outcome);
    if (count > SCAN_LIST_MAX)
        return outcome_fail(outcome, REASON_LIMIT,
                            "\"channels\" may have at most %d items; use \"weights\" or \"range\"",
                            SCAN_LIST_MAX);
    freq_t *channels = param_alloc(reading, count * sizeof *channels);

    reading->command->scan.channels = channels;
    reading->command->scan.channel_count = count;
    return choose_source(reading, SCAN_LIST, outcome) &&
           take_freqs(reading->item, channels, outcome);
}

static bool read_weights(const struct param_reading *reading, struct outcome *outcome)
{
    size_t count = reading->command->scan.channel_count;

    if (count == 0 || (size_t)array_size(reading->item) != count)
        return param_refuse(reading->item, "an array with a number for each of \"channels\"",
                            outcome);
    int *weights = param_alloc(reading, count * sizeof *weights);

    reading->command->scan.weights = weights;
    return take_ints(reading->item, 1, SCAN_WEIGHT_MAX, weights, outcome);
}

static bool read_range(const struct param_reading *reading, struct outcome *outcome)
{
    freq_t edges[2] = { 0 };

    if (array_size(reading->item) != 2)
        return param_refuse(reading->item, "the first and last Hz, such as [145200000, 145575000]",
                            outcome);
    if (!choose_source(reading, SCAN_RANGE, outcome) || !take_freqs(reading->item, edges, outcome))
        return false;
    reading->command->scan.from = edges[0];
    reading->command->scan.to = edges[1];
    return true;
}

static bool read_between(const struct param_reading *reading, struct outcome *outcome)
{
    if (array_size(reading->item) != 2)
        return param_refuse(reading->item, "the numbers of two memories, such as [1, 2]", outcome);
    reading->command->scan.has_edges = true;
    return choose_source(reading, SCAN_BETWEEN, outcome) &&
           take_ints(reading->item, 0, INT32_MAX, reading->command->scan.edges, outcome);
}

static bool read_cb(const struct param_reading *reading, struct outcome *outcome)
{
    int plan;

    if (!param_take_choice(reading->item, cb_plan_names, &plan, outcome))
        return false;
    reading->command->scan.cb_plan = (enum cb_plan)plan;
    return choose_source(reading, SCAN_CB, outcome);
}

static bool read_flag(const struct param_reading *reading, enum scan_source source,
                      struct outcome *outcome)
{
    return cJSON_IsTrue(reading->item) ? choose_source(reading, source, outcome)
                                       : param_refuse(reading->item, "true, or left out", outcome);
}

static bool read_memories(const struct param_reading *reading, struct outcome *outcome)
{
    return read_flag(reading, SCAN_MEMORIES, outcome);
}

static bool read_band(const struct param_reading *reading, struct outcome *outcome)
{
    return read_flag(reading, SCAN_BAND, outcome);
}

static bool read_time(const struct param_reading *reading, struct outcome *outcome)
{
    struct scan_time *time = (void *)((char *)reading->command + reading->param->offset);

    time->given = true;
    return param_take_seconds(reading->item, 0, SCAN_TIME_MAX, &time->length, outcome);
}

// clang-format off
#define ARRAY_OF(type) "{\"type\":\"array\",\"items\":{\"type\":\"" type "\"}}"

static const struct param_type
    param_channels = { ARRAY_OF("number"), read_channels },
    param_weights = { ARRAY_OF("integer"), read_weights },
    param_range = { ARRAY_OF("number"), read_range },
    param_between = { ARRAY_OF("integer"), read_between },
    param_cb = { "{\"type\":\"string\"}", read_cb },
    param_memories = { "{\"type\":\"boolean\"}", read_memories },
    param_band = { "{\"type\":\"boolean\"}", read_band },
    param_time = { "{\"type\":\"number\"}", read_time };

#define ORDER(verb_) COMMAND(.kind = COMMAND_SCAN, .scan = { .verb = (verb_) })
#define TIME(name, member, help) PARAM(name, param_time, OPTIONAL, help, IN_COMMAND(scan.member))
#define FREQ(name, member, help) \
    PARAM(name, param_freq, OPTIONAL, help, IN_COMMAND(scan.member), .min = HZ, .max = FREQ_MAX)

const struct method scan_methods[] = {
    { .name = "start_scan", ORDER(SCAN_START),
      .params = { RADIO_PARAM,
                  PARAM("channels", param_channels, ONE_OF,
                        "Frequencies in Hz, visited in this order. Repeat one to weight it."),
                  PARAM("weights", param_weights, OPTIONAL,
                        "How often each of `channels` is visited in a round."),
                  PARAM("memories", param_memories, ONE_OF,
                        "true: all memories that are not marked to be skipped."),
                  PARAM("range", param_range, ONE_OF, "The first and the last frequency, in Hz."),
                  PARAM("between", param_between, ONE_OF,
                        "Two memories, whose frequencies are the edges of a range."),
                  PARAM("cb", param_cb, ONE_OF, "A CB band: cept, uk or 80."),
                  PARAM("band", param_band, ONE_OF, "true: the band that the dial is in."),
                  FREQ("step_hz", step, "The step of `range`, `between` or `band`."),
                  TIME("settle", settle, "Seconds after each tuning in which the squelch is ignored."),
                  TIME("dwell", dwell, "Seconds to listen on a quiet channel after that."),
                  TIME("resume", resume, "Seconds from the end of a signal until the scan goes on."),
                  TIME("max_stay", max_stay, "Seconds after which a busy channel is left. 0: never.") },
      .help = "Scan one source of channels, in place of any scan that runs. It outlives this connection." },

    { .name = "stop_scan", ORDER(SCAN_STOP),
      .params = { RADIO_PARAM,
                  PARAM("stay", param_bool, OPTIONAL, "true: stay on this channel, signal or none.",
                        IN_COMMAND(scan.stay)) },
      .help = "End the scan. On a signal the radio stays; otherwise it returns to where the scan began." },

    { .name = "skip_channel", ORDER(SCAN_SKIP),
      .params = { RADIO_PARAM },
      .help = "Make the scan go on to the next channel now." },

    { .name = "lock_out", ORDER(SCAN_LOCK_OUT),
      .params = { RADIO_PARAM, FREQ("hz", freq, "Left out, the channel that the scan is on.") },
      .help = "Keep a frequency out of all scans, until it is cleared or shackd stops." },

    { .name = "clear_lock_out", ORDER(SCAN_CLEAR_LOCK_OUT),
      .params = { RADIO_PARAM, FREQ("hz", freq, "Left out, all of them.") },
      .help = "Let scans visit a frequency again." },

    { .name = "list_lock_outs", .action = ACTION_QUERY, ORDER(SCAN_LIST_LOCK_OUTS),
      .params = { RADIO_PARAM },
      .help = "List the frequencies that are locked out.",
      .result = "An object whose `lock_outs` is an array of Hz, rising." },

    { .name = "get_scan_log", .action = ACTION_QUERY, ORDER(SCAN_READ_LOG),
      .params = { RADIO_PARAM,
                  PARAM("limit", param_int, OPTIONAL, "Only this many of the newest.",
                        IN_COMMAND(scan.limit), .min = 1, .max = SCAN_LOG_MAX) },
      .help = "Read the signals that scans have heard.",
      .result = "An object whose `signals` are, oldest first, `time`, `hz`, `seconds`, `memory` and `name`." },

    { 0 },
};
// clang-format on

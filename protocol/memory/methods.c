/* The methods of the memories. */
#include "protocol/json/methods.h"

#include "protocol/memory/chirp.h"

static struct memory_order *giving(const struct param_reading *reading, enum memory_given field)
{
    reading->command->memory.given |= field;
    return &reading->command->memory;
}

static bool read_hz(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_freq(reading->item, HZ, FREQ_MAX, &giving(reading, GIVEN_FREQ)->freq,
                           outcome);
}

static bool read_offset(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_freq(reading->item, 0, FREQ_MAX, &giving(reading, GIVEN_OFFSET)->offset,
                           outcome);
}

static bool read_mode(const struct param_reading *reading, struct outcome *outcome)
{
    const char *name = cJSON_GetStringValue(reading->item);

    return (name && mode_parse(name, &giving(reading, GIVEN_MODE)->mode)) ||
           outcome_fail(outcome, REASON_INVALID, "\"mode\" must be one of %s",
                        mode_list(reading->caps->modes).text);
}

static bool read_duplex(const struct param_reading *reading, struct outcome *outcome)
{
    int index = 0;
    bool valid = param_take_choice(reading->item, duplex_names, &index, outcome);

    giving(reading, GIVEN_DUPLEX)->duplex = (enum duplex)index;
    return valid;
}

static bool read_tone(const struct param_reading *reading, struct outcome *outcome)
{
    const cJSON *item = reading->item;
    freq_t freq = 0;

    return (cJSON_IsNumber(item) && freq_from_hz(item->valuedouble, &freq) &&
            tone_from_freq(freq, &giving(reading, GIVEN_TONE)->tone)) ||
           outcome_fail(outcome, REASON_INVALID, "\"tone_hz\" must be from %d to %d, or 0 for none",
                        TONE_MIN / 10, TONE_MAX / 10);
}

static bool read_skip(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_bool(reading->item, &giving(reading, GIVEN_SKIP)->skip, outcome);
}

static const struct param_type hz_type = { "{\"type\":\"number\"}", read_hz };
static const struct param_type offset_type = { "{\"type\":\"number\"}", read_offset };
static const struct param_type mode_type = { "{\"type\":\"string\"}", read_mode };
static const struct param_type duplex_type = {
    "{\"type\":\"string\",\"enum\":[\"none\",\"+\",\"-\",\"split\",\"off\"]}", read_duplex
};
static const struct param_type tone_type = { "{\"type\":\"number\"}", read_tone };
static const struct param_type skip_type = { "{\"type\":\"boolean\"}", read_skip };

static const char *const import_ways[] = { "merge", "append", "replace", NULL };

// clang-format off
#define ORDER(verb_) \
    COMMAND(.kind = COMMAND_MEMORY, .memory = { .verb = (verb_), .number = NO_CHANNEL, .limit = 1000 })
#define NUMBER(name_, member, need_, help_) \
    PARAM(name_, param_int, need_, help_, IN_COMMAND(memory.member), .max = MEMORY_NUMBER_MAX)
#define NAME(need_, help_) \
    PARAM("name", param_text, need_, help_, IN_COMMAND(memory.name), .max = CHANNEL_NAME_SIZE - 1)
#define WHICH \
    NUMBER("number", number, ONE_OF, "The memory's number."), \
    NAME(ONE_OF, "Its name, in any letter case, if no other memory has it.")
#define FIELDS \
    NAME(OPTIONAL, "A name for it."), \
    PARAM("hz", hz_type, OPTIONAL, "The frequency to receive on."), \
    PARAM("mode", mode_type, OPTIONAL, "One of the radio's `modes`."), \
    PARAM("duplex", duplex_type, OPTIONAL, "Where it transmits: none, +, -, split, or off for nowhere."), \
    PARAM("offset_hz", offset_type, OPTIONAL, "The shift; for split, the frequency to transmit on."), \
    PARAM("tone_hz", tone_type, OPTIONAL, "The access tone, shown for an outside encoder; 0 for none."), \
    PARAM("skip", skip_type, OPTIONAL, "Whether a scan of the memories passes over it."), \
    PARAM("comment", param_text, OPTIONAL, "Any text.", IN_COMMAND(memory.comment), \
          .max = MEMORY_COMMENT_SIZE - 1)
#define IMPORT \
    PARAM("csv", param_text, REQUIRED, "The text of a CHIRP CSV file.", IN_COMMAND(memory.csv), \
          .max = CHIRP_FILE_MAX), \
    PARAM("how", param_choice, OPTIONAL, \
          "merge, the default, overwrites memories with the file's numbers; append numbers the " \
          "rows on from the last memory; replace deletes all others.", \
          IN_COMMAND(memory.how), .choices = import_ways)

const struct method memory_methods[] = {
    { .name = "list_memories", .action = ACTION_QUERY, ORDER(MEMORY_LIST),
      .params = { RADIO_PARAM,
                  NUMBER("from", number, OPTIONAL, "The lowest number to list."),
                  PARAM("limit", param_int, OPTIONAL, "How many to list at most; 1000 by default.",
                        IN_COMMAND(memory.limit), .max = MEMORIES_MAX) },
      .help = "List the memories in order of number.",
      .result = "An object: `memories`, `total`, `next` (the `from` of the next page, or null), "
                "`first_free`, `on_disk`, and `warning` if their file could not be used." },

    { .name = "get_memory", .action = ACTION_QUERY, ORDER(MEMORY_GET),
      .params = { RADIO_PARAM, WHICH },
      .help = "Read one memory.",
      .result = "The memory, as list_memories gives it." },

    { .name = "recall_memory", ORDER(MEMORY_RECALL),
      .params = { RADIO_PARAM, WHICH },
      .help = "Tune to a memory, with its mode, shift or split, and tone." },

    { .name = "store_memory", ORDER(MEMORY_STORE),
      .params = { RADIO_PARAM,
                  NUMBER("number", number, OPTIONAL, "The memory to overwrite. Left out, the first free one."),
                  FIELDS },
      .help = "Store the dial, or with `hz` a channel of your own. It is answered once it is on disk." },

    { .name = "edit_memory", ORDER(MEMORY_EDIT),
      .params = { RADIO_PARAM, NUMBER("number", number, REQUIRED, "The memory's number."), FIELDS },
      .help = "Change some fields of a memory, and keep the rest." },

    { .name = "delete_memory", ORDER(MEMORY_DELETE),
      .params = { RADIO_PARAM, WHICH },
      .help = "Delete a memory." },

    { .name = "swap_memory", ORDER(MEMORY_SWAP_DIAL),
      .params = { RADIO_PARAM, WHICH },
      .help = "Exchange the dial and a memory. The memory keeps its name and comment." },

    { .name = "swap_memories", ORDER(MEMORY_SWAP),
      .params = { RADIO_PARAM,
                  NUMBER("number", number, REQUIRED, "A memory's number."),
                  NUMBER("other", other, REQUIRED, "Another's. If that is empty, the memory moves there.") },
      .help = "Exchange the numbers of two memories." },

    { .name = "preview_memory_import", .action = ACTION_QUERY, ORDER(MEMORY_PREVIEW),
      .params = { RADIO_PARAM, IMPORT },
      .help = "Say what import_memories would do, and change nothing.",
      .result = "An object: the counts `added`, `replaced`, `unchanged`, `removed` and `total`; the "
                "rows that are `left_out` or `rounded`, each with `line`, `name` and `reason`; and "
                "`ignored_columns`." },

    { .name = "import_memories", ORDER(MEMORY_IMPORT),
      .params = { RADIO_PARAM, IMPORT,
                  PARAM("partial", param_bool, OPTIONAL,
                        "true leaves out the rows that the radio cannot tune. Otherwise they fail the import.",
                        IN_COMMAND(memory.partial)) },
      .help = "Import CHIRP's CSV. A failure changes nothing." },

    { .name = "export_memories", .action = ACTION_QUERY, ORDER(MEMORY_EXPORT),
      .params = { RADIO_PARAM },
      .help = "Give all the memories as CHIRP's CSV.",
      .result = "An object: `csv`, `total`, and `warning` as for list_memories." },

    { 0 },
};
// clang-format on

#include "backends/ft757gx/functions.h"

#define IN_STOCK (1U << CAT_YAESU)
#define IN_FTPLUS (1U << CAT_FTPLUS)
#define IN_KENWOOD (1U << CAT_KENWOOD)
#define IN_FRAMES (IN_STOCK | IN_FTPLUS)
#define IN_ALL (IN_FRAMES | IN_KENWOOD)

#define CAT_KINDS 3
#define FIRMWARE_KINDS 3

#define ON_OFF                                    \
    {                                             \
        {                                         \
            "on", VALUE_BOOL, .help = "on or off" \
        }                                         \
    }
#define SPEED(name, help)                          \
    {                                              \
        name, VALUE_FREQ, 10 * HZ, 2550 * HZ, help \
    }

static const struct row {
    struct function function;
    unsigned cats;
    enum firmware only;    /* FIRMWARE_UNKNOWN for any */
    const char *elsewhere; /* why another FTPLUS mode or version refuses, if not for ignoring it */
} rows[FUNCTION_COUNT] = {
    [FUNCTION_SPLIT] = { { "toggle_split", "Press the radio's own SPLIT key, which works with a "
                                           "microphone or VOX." },
                         IN_FRAMES },
    [FUNCTION_CLARIFIER] = { { "toggle_clarifier", "Press the radio's own CLAR key." }, IN_FRAMES },
    [FUNCTION_TOGGLE_VFO] = { { "toggle_vfo", "Change to the radio's other VFO." }, IN_ALL },
    [FUNCTION_VFO_A] = { { "select_vfo_a", "Use the radio's VFO A, and end memory recall." },
                         IN_KENWOOD },
    [FUNCTION_VFO_B] = { { "select_vfo_b", "Use the radio's VFO B, and end memory recall." },
                         IN_KENWOOD },
    [FUNCTION_BAND_UP] = { { "band_up",
                             "Press UP: a band, 500 kHz, or in memory recall a channel." },
                           IN_ALL },
    [FUNCTION_BAND_DOWN] = { { "band_down", "Press DOWN, the opposite of band_up." }, IN_ALL },
    [FUNCTION_DIAL_LOCK] = { { "toggle_dial_lock", "Lock or free the radio's dial." },
                             IN_FRAMES,
                             .elsewhere =
                                 "in Kenwood mode no command stops the dial; press D LOCK, "
                                 "or use cat = ftplus" },
    [FUNCTION_TOGGLE_RECALL] = { { "toggle_memory_recall", "Press MR/VFO." }, IN_FRAMES },
    [FUNCTION_RECALL] = { { "recall_memory", "Listen on the radio's current memory channel." },
                          IN_KENWOOD },
    [FUNCTION_VFO_TO_MEMORY] = { { "vfo_to_memory",
                                   "Store the frequency in the radio's current memory channel.",
                                   .admin = true },
                                 IN_FRAMES },
    [FUNCTION_MEMORY_TO_VFO] = { { "memory_to_vfo", "Tune to the radio's current memory channel." },
                                 IN_FRAMES },
    [FUNCTION_SWAP_MEMORY] = { { "swap_memory", "Exchange the VFO and the current memory channel.",
                                 .admin = true },
                               IN_FRAMES,
                               FIRMWARE_1_3,
                               "only the stock CPU and firmware 1.3 in Yaesu mode swap; 1.6 tunes "
                               "to a stale copy and leaves the channel alone" },
    [FUNCTION_WRITE_MEMORY] = { { "write_memory", "Write one of the 15 memories of an FTPLUS.",
                                  .args = { { "channel", VALUE_INT, 0, 14, "0 to 14" },
                                            { "hz", VALUE_FREQ, 500 * KHZ, 29999990 * HZ,
                                              "rounded to 10 Hz" } },
                                  .admin = true },
                                IN_FTPLUS,
                                FIRMWARE_1_3 },
    [FUNCTION_ASSUME_NORMAL] = { { "assume_normal",
                                   "Tell shackd that the panel shows no split, clarifier, memory "
                                   "recall or CB mode." },
                                 IN_FRAMES,
                                 .elsewhere = "in Kenwood mode shackd reads the radio, and assumes "
                                              "nothing" },
    [FUNCTION_DIAL_SPEEDS] = { { "set_dial_speeds", "Save the dial's four step sizes.",
                                 "this replaces the saved speeds and restarts the radio's CPU",
                                 .args = { SPEED("step1", "10 to 2550 Hz, in tens"),
                                           SPEED("step2", "the same"), SPEED("step3", "the same"),
                                           SPEED("step4", "the same") },
                                 .admin = true },
                               IN_FTPLUS,
                               FIRMWARE_1_3 },
    [FUNCTION_ACCELERATION] = { { "set_dial_acceleration", "Set the dial's acceleration.",
                                  .args = { { "level", VALUE_INT, 0, 9, "one digit" } },
                                  .admin = true },
                                IN_KENWOOD,
                                FIRMWARE_1_6 },
    [FUNCTION_FINE_TUNING] = { { "set_fine_tuning", "Turn the dial's fine tuning on or off.",
                                 .args = ON_OFF, .admin = true },
                               IN_KENWOOD,
                               FIRMWARE_1_6 },
    [FUNCTION_AUTOSAVE] = { { "set_autosave", "Turn the radio's automatic saving on or off.",
                              .args = ON_OFF, .admin = true },
                            IN_KENWOOD,
                            FIRMWARE_1_6 },
    [FUNCTION_WIDEBAND] = { { "toggle_wideband",
                              "Lift or restore the radio's own transmit limits until it restarts.",
                              .admin = true },
                            IN_FTPLUS },
    [FUNCTION_CB_MODE] = { { "enter_cb_mode", "Enter the radio's CB mode, if wideband is on.",
                             "CB mode ignores all CAT, and only the front panel can leave it",
                             .admin = true },
                           IN_FTPLUS,
                           FIRMWARE_1_3 },
    [FUNCTION_CB_CHANNEL] = { { "set_cb_channel", "Choose the channel of the radio's CB mode.",
                                .args = { { "channel", VALUE_INT, 1, 40, "1 to 40" } },
                                .admin = true },
                              IN_KENWOOD,
                              FIRMWARE_1_6 },
    [FUNCTION_CB_BAND] = { { "set_cb_band", "Choose the band of the radio's CB mode.",
                             .args = { { "band", VALUE_INT, 1, 8, "1 to 8; 4 is CEPT, 8 is UK" } },
                             .admin = true },
                           IN_KENWOOD,
                           FIRMWARE_1_6 },
    [FUNCTION_ID_REPLY] = { { "set_id_reply", "Make the radio answer ID; as a TS-140S, or not.",
                              .args = ON_OFF, .admin = true },
                            IN_KENWOOD,
                            FIRMWARE_1_3 },
    [FUNCTION_BAUD] = { { "set_baud", "Save the CAT rate for the radio's next start.",
                          "after the radio's next start, CAT is dead until baud in the "
                          "configuration is the same",
                          .args = { { "baud", VALUE_INT, 1200, 115200, "a standard rate" } },
                          .admin = true },
                        IN_KENWOOD,
                        FIRMWARE_1_6 },
    [FUNCTION_RESTART] = { { "restart", "Restart the radio's CPU.",
                             "this ends temporary wideband, and loses what the radio has not saved",
                             .admin = true },
                           IN_FTPLUS },
    [FUNCTION_RESYNC] = { { "resync", "Get back in step after a lost byte, and tune again.",
                            "this restarts the radio's CPU, unless its firmware is known to be 1.6",
                            .admin = true },
                          IN_FTPLUS,
                          .elsewhere = "in Kenwood mode shackd gets back in step by itself" },
    [FUNCTION_RESET_EEPROM] = { { "reset_eeprom", "Return the FTPLUS to its first settings.",
                                  "this erases the radio's memories and settings, and may change "
                                  "its CAT mode and rate",
                                  .admin = true },
                                IN_FTPLUS },
    [FUNCTION_UPDATE] = { { "update_firmware", "Send new firmware to the FTPLUS bootloader.",
                            "this replaces the radio's firmware, and the radio does not work until "
                            "an update has run to its end",
                            .args = { { "image", VALUE_FILE,
                                        .help = "the text of an Intel HEX file" } },
                            .admin = true, .while_offline = true },
                          IN_FTPLUS | IN_KENWOOD },
};

static const char *mode_refusal(const struct row *row, enum cat_kind cat)
{
    if (row->cats & (1U << cat))
        return NULL;
    if (cat == CAT_YAESU)
        return "the stock CPU has no such command; for an FTPLUS, set cat = ftplus or kenwood";
    if (row->elsewhere)
        return row->elsewhere;
    return cat == CAT_KENWOOD ? "Kenwood mode has no working command for that; use cat = ftplus"
                              : "Yaesu mode has no command for that; use cat = kenwood";
}

static const char *firmware_refusal(const struct row *row, enum firmware firmware)
{
    if (row->only == FIRMWARE_UNKNOWN || firmware == FIRMWARE_UNKNOWN || row->only == firmware)
        return NULL;
    if (row->elsewhere)
        return row->elsewhere;
    return firmware == FIRMWARE_1_6 ? "firmware 1.6 ignores that command; only 1.3 has it"
                                    : "firmware 1.3 ignores that command; only 1.6 has it";
}

void ft757_list_functions(const struct ft757_options *options, struct caps *caps)
{
    /* Each list depends only on its place here, so radios that are set up alike can share it. */
    static struct function lists[CAT_KINDS][FIRMWARE_KINDS][FUNCTION_COUNT];
    struct function *list = lists[options->cat][options->firmware];

    caps->functions = list;
    caps->function_count = FUNCTION_COUNT;
    for (int refused = 0; refused <= 1; refused++) {
        for (int id = 0; id < FUNCTION_COUNT; id++) {
            struct function function = rows[id].function;

            function.id = id;
            function.refusal = firmware_refusal(&rows[id], options->firmware);
            if (!function.refusal)
                function.refusal = mode_refusal(&rows[id], options->cat);
            if ((function.refusal != NULL) == refused)
                *list++ = function;
        }
    }
}

static const char *argument_refusal(const struct job *job)
{
    if (job->function->id == FUNCTION_BAUD && ft757_baud_index(job->args[0].number) < 0)
        return "baud must be 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200";
    for (size_t i = 0; job->function->id == FUNCTION_DIAL_SPEEDS && i < FUNCTION_ARGS_MAX; i++) {
        if (job->args[i].number % (10 * HZ) != 0)
            return "each step must be a multiple of 10 Hz";
    }
    return NULL;
}

bool ft757_admit_function(struct driver_port *port, const struct job *job, enum cat_kind cat,
                          enum firmware firmware)
{
    const struct row *row = &rows[job->function->id];
    const char *unsupported = firmware_refusal(row, firmware);
    const char *invalid = argument_refusal(job);

    if (cat == CAT_FTPLUS && firmware == FIRMWARE_UNKNOWN && row->only != FIRMWARE_UNKNOWN)
        unsupported = "that works only on firmware 1.3, and Yaesu mode cannot ask for the version; "
                      "if the radio has 1.3, set firmware = 1.3";
    if (unsupported)
        report_failed(port, REASON_UNSUPPORTED, "%s", unsupported);
    else if (invalid)
        report_failed(port, REASON_INVALID, "%s", invalid);
    return !unsupported && !invalid;
}

/* The model: its settings and what it can do. */
#include "backends/ft757gx/ft757gx.h"

#include <stdlib.h>

#include "backends/ft757gx/functions.h"
#include "backends/ft757gx/guide.h"
#include "backends/ft757gx/sim.h"

#define STOCK_BAUD 4800

#define SSB_MODES                                                                            \
    (MODE_BIT(MODE_USB) | MODE_BIT(MODE_LSB) | MODE_BIT(MODE_RTTY) | MODE_BIT(MODE_PKTLSB) | \
     MODE_BIT(MODE_PKTUSB))
#define FM_MODES (MODE_BIT(MODE_FM) | MODE_BIT(MODE_PKTFM))

#define AT(field) offsetof(struct ft757_options, field)

const char *const ft757_bauds[] = { "1200",  "2400",  "4800",   "9600", "19200",
                                    "38400", "57600", "115200", NULL };
static const char *const cat_names[] = { "yaesu", "ftplus", "kenwood", NULL };
static const char *const firmware_names[] = { "auto", "1.3", "1.6", NULL };

static const struct setting setting_rows[] = {
    { "cat", SETTING_CHOICE, AT(cat), "yaesu", .choices = cat_names,
      .help = "yaesu for the stock CPU; ftplus or kenwood for an FTPLUS in either of its modes" },
    { "baud", SETTING_CHOICE, AT(baud), "4800", .choices = ft757_bauds,
      .help = "the rate saved in an FTPLUS; the stock CPU has only 4800" },
    { "firmware", SETTING_CHOICE, AT(firmware), "auto", .choices = firmware_names,
      .help = "the FTPLUS version; auto asks the radio" },
    { "poll_interval", SETTING_DURATION, AT(poll_interval), "250", 20 * MILLISECONDS, 60 * SECONDS,
      MILLISECONDS, .help = "the pause between readings in Kenwood mode" },
    { "byte_gap", SETTING_DURATION, AT(byte_gap), "50", 0, 500 * MILLISECONDS, MILLISECONDS,
      .help = "the pause after each byte to the stock CPU" },
    { "command_gap", SETTING_DURATION, AT(command_gap), "60", 40 * MILLISECONDS, SECONDS,
      MILLISECONDS, .help = "the pause after an FTPLUS command that has no reply" },
    { "reply_timeout", SETTING_DURATION, AT(reply_timeout), "250", 100 * MILLISECONDS, 5 * SECONDS,
      MILLISECONDS, .help = "how long an FTPLUS may take to begin a reply" },
    { "ptt_settle", SETTING_DURATION, AT(ptt_settle), "150", 110 * MILLISECONDS, 2 * SECONDS,
      MILLISECONDS, .help = "how long the radio may take to follow TX; or RX;" },
    { "realign_interval", SETTING_DURATION, AT(realign_interval), "60", 0, 86400 * SECONDS, SECONDS,
      .help = "the least time between realignments of a 1.6 with cat = ftplus; 0 is never" },
    { "loader_baud", SETTING_CHOICE, AT(loader_baud), "9600", .choices = ft757_bauds,
      .help = "the rate at which a firmware update listens for the FTPLUS bootloader" },
    { "loader_wait", SETTING_DURATION, AT(loader_wait), "60", SECONDS, 600 * SECONDS, SECONDS,
      .help = "how long a firmware update waits for the bootloader to be started" },
    { "loader_timeout", SETTING_DURATION, AT(loader_timeout), "1000", 100 * MILLISECONDS,
      10 * SECONDS, MILLISECONDS, .help = "how long the bootloader may take to answer a line" },
    { 0 },
};

static const struct filter filters[] = {
    { SSB_MODES | MODE_BIT(MODE_CW), 2700 },
    { MODE_BIT(MODE_CW), 600 },
    { MODE_BIT(MODE_AM), 6000 },
    { FM_MODES, 15000 },
    { 0 },
};

/* Each ends 100 Hz short of the next 500 kHz boundary. */
static const struct bands transmit_ranges = {
    9,
    { { 1500 * KHZ, 1999900 * HZ },
      { 3500 * KHZ, 3999900 * HZ },
      { 7000 * KHZ, 7499900 * HZ },
      { 10000 * KHZ, 10499900 * HZ },
      { 14000 * KHZ, 14499900 * HZ },
      { 18000 * KHZ, 18499900 * HZ },
      { 21000 * KHZ, 21499900 * HZ },
      { 24500 * KHZ, 24999900 * HZ },
      { 28000 * KHZ, 29999900 * HZ } },
};

struct serial_format ft757_serial(int baud)
{
    return (struct serial_format){ (int)strtol(ft757_bauds[baud], NULL, 10), 2 };
}

int ft757_baud_index(int64_t baud)
{
    for (int i = 0; ft757_bauds[i]; i++) {
        if (ft757_serial(i).baud == baud)
            return i;
    }
    return -1;
}

void ft757_report_firmware(struct driver_port *port, enum firmware firmware)
{
    report_detail(port, "firmware",
                  firmware == FIRMWARE_UNKNOWN ? (struct value){ VALUE_NONE }
                                               : value_text(firmware_names[firmware]));
}

static enum ptt_method natural_ptt(const void *settings)
{
    const struct ft757_options *options = settings;

    return options->cat == CAT_KENWOOD ? PTT_CAT : PTT_RTS;
}

static bool check_setup(const struct driver_setup *setup, const char **key, struct outcome *outcome)
{
    const struct ft757_options *options = setup->settings;

    if (setup->ptt == PTT_CAT && options->cat != CAT_KENWOOD) {
        *key = "ptt";
        return outcome_fail(outcome, REASON_INVALID,
                            "ptt = cat needs cat = kenwood, as Yaesu frames have no PTT command; "
                            "use rts, dtr or gpio");
    }
    if (options->cat == CAT_YAESU && ft757_serial(options->baud).baud != STOCK_BAUD) {
        *key = "baud";
        return outcome_fail(outcome, REASON_INVALID,
                            "the stock CPU has only baud = 4800; for an FTPLUS, set cat = ftplus "
                            "or cat = kenwood");
    }
    if (options->cat == CAT_YAESU && options->firmware != FIRMWARE_UNKNOWN) {
        *key = "firmware";
        return outcome_fail(outcome, REASON_INVALID,
                            "firmware is the version of an FTPLUS; remove it, or set cat = ftplus "
                            "or cat = kenwood");
    }
    return true;
}

static bool describe(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial, const char **key, struct outcome *outcome)
{
    const struct ft757_options *options = setup->settings;

    if (!check_setup(setup, key, outcome))
        return false;
    *serial = ft757_serial(options->baud);
    caps->model = ft757gx_model.name;
    caps->maker = "Yaesu";
    caps->title = "FT-757GX";
    caps->tunes = (struct freq_range){ 500 * KHZ, 29999990 * HZ };
    caps->step = 10 * HZ;
    caps->transmits = transmit_ranges;
    caps->max_milliwatts = 100000;
    caps->modes = SSB_MODES | FM_MODES | MODE_BIT(MODE_AM) | MODE_BIT(MODE_CW);
    caps->filters = filters;
    caps->start_freq = 14074 * KHZ;
    caps->start_mode = MODE_USB;
    caps->reads_freq = options->cat == CAT_KENWOOD;
    caps->retunes_keyed = options->cat == CAT_YAESU;
    caps->driver_keys = setup->ptt == PTT_CAT;
    if (caps->driver_keys)
        caps->last_words = ft757_kenwood_last_words(options);
    ft757_list_functions(options, caps);
    return true;
}

const struct model ft757gx_model = {
    .name = "ft757gx",
    .alias = "ft757",
    .settings = { setting_rows, sizeof(struct ft757_options) },
    .natural_ptt = natural_ptt,
    .describe = describe,
    .driver = &ft757_driver,
    .simulator = &ft757_simulator,
    .guide = &ft757_guide,
};

/* The model: its settings, and what it is taken to do until the server has said. */
#include <string.h>

#include "backends/rigctld/rigctld.h"
#include "backends/rigctld/settings.h"

#define AT(field) offsetof(struct rigctld_settings, field)

static const char *const input_names[] = { "default", "mic", "data", NULL };

static const struct setting setting_rows[] = {
    { "host", SETTING_TEXT, AT(host), "localhost", .help = "the server's name or address" },
    { "port", SETTING_INT, AT(port), "4532", 1, 65535, .help = "the server's rigctld port" },
    { "poll_interval", SETTING_DURATION, AT(poll_interval), "250", 20 * MILLISECONDS, 60 * SECONDS,
      MILLISECONDS, .help = "the pause between readings" },
    { "reply_timeout", SETTING_DURATION, AT(reply_timeout), "2000", 50 * MILLISECONDS, 30 * SECONDS,
      MILLISECONDS, .help = "how long a reply may take" },
    { "ptt_timeout", SETTING_DURATION, AT(ptt_timeout), "5000", 50 * MILLISECONDS, 30 * SECONDS,
      MILLISECONDS, .help = "how long the reply to a key or unkey request may take" },
    { "ptt_input", SETTING_CHOICE, AT(ptt_input), "default", .choices = input_names,
      .help = "the audio input to transmit from, on radios that choose it when keyed" },
    { "retune_keyed", SETTING_BOOL, AT(retune_keyed), "yes",
      .help = "no makes a tuning wait for the unkey" },
    { 0 },
};

static const struct function functions[] = {
    { .name = "split_off",
      .id = RIGCTLD_SPLIT_OFF,
      .help = "Switch off the radio's own split, in which shackd does not key it." },
};

static const struct filter no_filters[] = { { 0 } };

void rigctld_guess_caps(const struct rigctld_settings *settings, enum ptt_method ptt,
                        struct caps *caps)
{
    caps->model = rigctld_model.name;
    caps->maker = "Hamlib";
    caps->title = "rigctld";
    caps->provisional = true;
    caps->tunes = (struct freq_range){ KHZ, 250000 * MHZ };
    caps->transmits = (struct bands){ 1, { caps->tunes } };
    caps->step = HZ;
    caps->modes = MODE_BIT(MODE_COUNT) - 1;
    caps->filters = no_filters;
    caps->start_freq = 14074 * KHZ;
    caps->start_mode = MODE_USB;
    caps->reads_freq = true;
    caps->sets_mode = true;
    caps->retunes_keyed = settings->retune_keyed;
    caps->driver_keys = ptt == PTT_CAT;
    caps->functions = functions;
    caps->function_count = COUNT_OF(functions);
}

static bool check_host(const char *host, struct outcome *outcome)
{
    const char *colon = strchr(host, ':');

    if (host[0] == '\0' || strpbrk(host, " \t/[]") || (colon && !strchr(colon + 1, ':')))
        return outcome_fail(outcome, REASON_INVALID,
                            "host takes only a name or an address, such as shack.local, "
                            "192.0.2.7 or ::1, not \"%.60s\"; the port goes in port",
                            host);
    return true;
}

static bool describe(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial UNUSED, const char **key, struct outcome *outcome)
{
    const struct rigctld_settings *settings = setup->settings;

    *key = "host";
    rigctld_guess_caps(settings, setup->ptt, caps);
    return check_host(settings->host, outcome);
}

static enum ptt_method natural_ptt(const void *settings UNUSED)
{
    return PTT_CAT;
}

static struct server_address server(const void *values)
{
    const struct rigctld_settings *settings = values;

    return (struct server_address){ settings->host, settings->port };
}

static const struct guide guide = { .questions = (const char *const[]){ "host", "port", NULL } };

const struct model rigctld_model = {
    .name = "rigctld",
    .settings = { setting_rows, sizeof(struct rigctld_settings) },
    .natural_ptt = natural_ptt,
    .describe = describe,
    .server = server,
    .driver = &rigctld_driver,
    .simulator = &rigctld_simulator,
    .guide = &guide,
};

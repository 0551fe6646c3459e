#include "daemon/config/report_keys.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <string.h>
#include <strings.h>

#include "protocol/reports/n1mm.h"
#include "protocol/reports/pace.h"
#include "protocol/reports/wavelog.h"

#define FIELD(name) .key = #name, .offset = offsetof(struct report_config, name)
#define IN_SECONDS .kind = SETTING_DURATION, .unit = SECONDS

static const struct setting rows[] = {
    { FIELD(n1mm_to), .kind = SETTING_TEXT,
      .help = "Where RadioInfo datagrams go: each HOST or HOST:PORT." },
    { FIELD(n1mm_radio_nr), .kind = SETTING_INT, .min = 1, .max = 2, .fallback = "1",
      .help = "Which of a listener's two radios this is." },
    { FIELD(n1mm_station), .kind = SETTING_TEXT, .help = "The station's name in them." },
    { FIELD(n1mm_call), .kind = SETTING_TEXT, .help = "The call sign in them." },
    { FIELD(wavelog_url), .kind = SETTING_TEXT,
      .help = "The address of a Wavelog or Cloudlog logbook." },
    { FIELD(wavelog_key_file), .kind = SETTING_FILE, .help = "A file that holds its API key." },
    { FIELD(wavelog_ca), .kind = SETTING_FILE,
      .help = "A PEM file of certificates to trust in place of the system's." },
    { FIELD(wavelog_radio), .kind = SETTING_TEXT, .help = "The radio's name in the logbook." },
    { FIELD(wavelog_settle), IN_SECONDS, .max = PACE_PATIENCE, .fallback = "1",
      .help = "How long a tuning stands before it is posted." },
    { FIELD(wavelog_interval), IN_SECONDS, .min = 100 * MILLISECONDS, .max = PACE_REPEAT,
      .fallback = "2", .help = "The least time between posts." },
    { FIELD(wavelog_timeout), IN_SECONDS, .min = 100 * MILLISECONDS, .max = 120 * SECONDS,
      .fallback = "10", .help = "How long the server may take over a post." },
    { 0 },
};

bool wavelog_is_configured(const struct report_config *config)
{
    return config->wavelog_url[0] && strcasecmp(config->wavelog_url, "off") != 0;
}

bool wavelog_read_authorities(const char *pem, X509_STORE *store)
{
    char no_password[] = ""; /* or OpenSSL would ask on the terminal */
    BIO *source = BIO_new_mem_buf(pem, -1);
    bool any = false;

    for (X509 *next;
         (store || !any) && (next = PEM_read_bio_X509(source, NULL, NULL, no_password));) {
        any |= !store || X509_STORE_add_cert(store, next) == 1;
        X509_free(next);
    }
    BIO_free(source);
    ERR_clear_error();
    return any;
}

static bool check_n1mm(const struct report_config *config, const char **key,
                       struct outcome *outcome)
{
    struct endpoints destinations;

    *key = "n1mm_to";
    if (!endpoints_parse(config->n1mm_to, N1MM_PORT, &destinations, outcome))
        return false;
    *key = strlen(config->n1mm_call) > N1MM_TEXT_MAX ? "n1mm_call" : "n1mm_station";
    return MAX(strlen(config->n1mm_call), strlen(config->n1mm_station)) <= N1MM_TEXT_MAX ||
           outcome_fail(outcome, REASON_LIMIT, "it takes at most %d bytes", N1MM_TEXT_MAX);
}

static bool check_wavelog(const struct report_config *config, const char **key,
                          struct outcome *outcome)
{
    char api_key[WAVELOG_KEY_SIZE];
    struct url url;

    *key = "wavelog_key_file";
    if (!config->wavelog_url[0] && config->wavelog_key_file.text)
        return outcome_fail(outcome, REASON_INVALID, "it needs wavelog_url beside it");
    if (!wavelog_is_configured(config))
        return true;
    *key = "wavelog_url";
    if (!wavelog_parse_url(config->wavelog_url, &url, outcome))
        return false;
    if (!config->wavelog_key_file.text)
        return outcome_fail(outcome, REASON_INVALID,
                            "it needs wavelog_key_file, a file that holds the logbook's API key");
    *key = "wavelog_key_file";
    if (!wavelog_parse_key(config->wavelog_key_file.text, api_key, outcome))
        return false;
    *key = "wavelog_ca";
    if (config->wavelog_ca.text && !url.encrypted)
        return outcome_fail(outcome, REASON_INVALID, "it needs a wavelog_url with https://");
    return !config->wavelog_ca.text || wavelog_read_authorities(config->wavelog_ca.text, NULL) ||
           outcome_fail(outcome, REASON_INVALID,
                        "it holds no certificate in PEM form (BEGIN CERTIFICATE)");
}

static bool check(const void *values, const struct caps *caps UNUSED, const char **key,
                  struct outcome *outcome)
{
    return (check_n1mm(values, key, outcome) && check_wavelog(values, key, outcome)) ||
           outcome_fail(outcome, outcome->reason, "%s: %s", *key, outcome->message);
}

const struct key_group report_keys = { .settings = { rows, sizeof(struct report_config) },
                                       .check = check };

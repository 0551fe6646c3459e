/* The keys of a radio's section that say where its frequency is reported. */
#pragma once

#include <openssl/x509.h>

#include "daemon/config/key_group.h"

struct report_config {
    char n1mm_to[SETTING_TEXT_SIZE], n1mm_station[SETTING_TEXT_SIZE], n1mm_call[SETTING_TEXT_SIZE];
    int n1mm_radio_nr;

    char wavelog_url[SETTING_TEXT_SIZE], wavelog_radio[SETTING_TEXT_SIZE];
    struct setting_file wavelog_key_file, wavelog_ca;
    nanos wavelog_settle, wavelog_interval, wavelog_timeout;
};

extern const struct key_group report_keys;

bool wavelog_is_configured(const struct report_config *config);

/* Adds the certificates in `pem` to `store`. With no store, it looks for only one. */
bool wavelog_read_authorities(const char *pem, X509_STORE *store);

/* The configuration: read, checked, and with every default filled in. Nothing is opened. */
#pragma once

#include "backends/model.h"
#include "daemon/config/access_rules.h"
#include "daemon/config/beacon_keys.h"
#include "daemon/config/keyer_keys.h"
#include "daemon/config/lines_keys.h"
#include "daemon/config/logger_keys.h"
#include "daemon/config/report_keys.h"
#include "daemon/config/scan_keys.h"
#include "daemon/config/web_keys.h"
#include "daemon/io/wire.h"
#include "protocol/rights.h"

#define LISTEN_MAX 8
#define ADDRESS_SIZE 64

enum on_disconnect { DISCONNECT_AUTO, DISCONNECT_UNKEY, DISCONNECT_HOLD };

struct named_file;

struct radio_config {
    char name[RADIO_NAME_SIZE];
    const struct model *model;
    void *settings;     /* the model's own */
    void *sim_settings; /* NULL unless the radio is simulated */
    struct wiring wiring;
    struct caps caps; /* both halves */

    int rigctld_port, flrig_port; /* 0 is off */
    nanos tx_timeout;
    nanos tx_sense_timeout;
    char interlock[SETTING_TEXT_SIZE]; /* of radios that name the same, only one transmits */
    enum on_disconnect on_disconnect;
    bool bystander_unkey; /* a rigctld client's unkey also ends another client's transmission */
    nanos vfo_settle;     /* how long a rigctld client's choice of VFO stays its own */

    struct beacon_config beacon;
    struct keyer_config keyer;
    struct lines_config lines;
    struct scan_config scan;
    struct logger_config logger;
    struct report_config report;

    const struct named_file *files, *files_end; /* its part of the configuration's list */
};

#define LINE_WATCHDOG MODEL_LINE(0)

struct config {
    unsigned holders;                      /* besides the one that made it */
    char listen[LISTEN_MAX][ADDRESS_SIZE]; /* numeric; "localhost" has become two */
    size_t listen_count;
    struct access_rules access;
    int json_port; /* 0 is off */
    int web_port;  /* 0 is off */
    struct web_config web;
    int region; /* 0 if not set */
    int max_clients;
    char state_dir[SETTING_TEXT_SIZE]; /* empty: nothing is stored */
    enum log_level log_level;
    struct wiring wiring; /* the lines of the whole station: LINE_INHIBIT and LINE_WATCHDOG */
    nanos watchdog_interval;
    nanos hang_timeout;

    struct radio_config *radios;
    size_t radio_count;
    struct named_file *files;
};

/* NULL on failure, with "FILE:LINE: cause" in `error`. `path` is only a name for config_parse. */
struct config *config_load(const char *path, struct text *error);
struct config *config_parse(const char *path, const char *contents, size_t length,
                            struct text *error);

/* Simulated radios on the well-known ports, storing nothing. */
struct config *config_demo(void);

/* The settings in effect, as a file that reads back the same. */
void config_print(const struct config *config, struct text *out);

/* NULL if there is no such radio. */
const struct radio_config *config_find_radio(const struct config *config, const char *name);

/* Whether a running radio would notice no difference. */
bool radio_config_equal(const struct radio_config *a, const struct radio_config *b);

/* Each hold takes one more config_destroy to free it. */
struct config *config_hold(struct config *config);
void config_destroy(struct config *config);

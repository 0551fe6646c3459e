/* shacksim's command line. */
#pragma once

#include "daemon/config/config.h"

enum request { REQUEST_RUN, REQUEST_HELP, REQUEST_VERSION };

/* What was not given is NULL. */
struct options {
    enum request request;
    const struct model *model;
    void *settings; /* the simulator's */
    const char *link;
    const char *device;
    struct config *config;
    const struct radio_config *radio;
};

/* `options` is zeroed by the caller, and is released whatever the result. */
bool options_parse(int count, char **words, struct options *options, struct outcome *outcome);
void options_release(struct options *options);

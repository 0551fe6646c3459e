/* All the features of one radio, spoken to as one. */
#pragma once

#include "daemon/station/feature.h"

#define FEATURE_COUNT 8

struct features {
    struct feature_host host;
    void *selves[FEATURE_COUNT];
};

void features_create(struct features *features);
void features_destroy(struct features *features);

/* The feature that serves a kind of command, or NULL. */
const struct feature *feature_for(enum command_kind kind);
void *features_self(const struct features *features, const struct feature *feature);

bool features_permit(struct features *features, const struct client *client,
                     const struct command *command, struct outcome *outcome);
void features_admitted(struct features *features, const struct client *client,
                       const struct command *command);
void features_changed(struct features *features);
void features_lines(struct features *features, line_mask active);
void features_transmitted(struct features *features, const struct transmission *transmission);
void features_client_left(struct features *features, const struct client *client,
                          enum departure departure);
void features_shut_down(struct features *features, const char *why);
bool features_are_busy(const struct features *features);
bool features_left_emitting(const struct features *features);

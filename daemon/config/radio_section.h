/* A [radio NAME] section. */
#pragma once

#include "daemon/config/config.h"

struct reading;
struct section;

/* `config` has its [daemon] settings and its radio_count. `radio` starts as zeroes. */
bool radio_section_read(struct reading *reading, const struct section *section,
                        const struct config *config, struct radio_config *radio);
void radio_section_print(const struct radio_config *radio, struct text *out);

/* Replaces the driver's half of the caps with what it has learned from the radio. */
void radio_section_learn(struct radio_config *radio, const struct caps *learned);

/* For any model. */
bool radio_section_has_key(const char *key);

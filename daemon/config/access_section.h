/* The [access NAME] sections. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini_file.h"

/* Adds a rule to `config`, whose radios have been read. */
bool access_section_read(struct reading *reading, const struct section *section,
                         struct config *config);
void access_section_print(const struct access_rule *rule, struct text *out);

/* The [daemon] section. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini_file.h"

/* A file without the section is read as having an empty one. */
bool daemon_section_read(struct reading *reading, const struct section *section,
                         struct config *config);
void daemon_section_print(const struct config *config, struct text *out);

bool daemon_section_has_key(const char *key);

/* The keys that say which pin carries each of a radio's lines. */
#pragma once

#include "daemon/config/ini_file.h"
#include "daemon/io/wire.h"

/* Wires each of the groups that the section has a key for. `groups` may be NULL. */
bool pins_read(struct reading *reading, const struct section *section,
               const struct line_group *groups, struct wiring *wiring);

/* Wires those of the groups' lines that are in `which`, without giving them pins. */
void pins_wire(const struct line_group *groups, line_mask which, struct wiring *wiring);

/* A mistake if a required group is missing, or a pin cannot be reached or has another user. */
bool pins_check(struct reading *reading, const struct section *section,
                const struct line_group *groups, const struct wiring *wiring);

void pins_print(const struct line_group *groups, const struct wiring *wiring, struct text *out);

/* The pin of a single line, such as LINE_PTT. */
struct pin *pin_of(struct wiring *wiring, line_mask line);

/* `chip` is a label, or empty as in a wiring. */
bool chip_is_pi_header(const char *chip);

/* Reads what is to be scanned from the command line. */
#pragma once

#include "clients/shackctl/command.h"

extern const char *const scan_options[];

/* Adds the parameters of start_scan. There is at least one word; some may be left over. */
bool scan_read_request(struct session *session, struct order *order, cJSON *params);

bool scan_check_no_options(struct session *session);

/* Takes one frequency, whose unit may be a word of its own. If `weight` is not NULL, an ending such
 * as "x8" goes there. */
bool scan_take_freq(struct session *session, struct order *order, freq_t *freq, int *weight);

bool scan_read_count(struct session *session, const char *word, const char *what, int min, int max,
                     int *count);

/* Where a scan began, and the way back there. */
#pragma once

#include "daemon/station/feature.h"

/* All zeroes, with the first two fields set, is ready. */
struct scan_home {
    struct radio *radio;
    struct client *client; /* the scanner's */
    struct dial dial;
    struct ticket *ticket; /* of the tuning, while the radio is on its way back */
    struct outcome outcome;
    struct tickets waiting; /* answered when it has arrived */
};

/* Submits what restores the dial. False, with the cause in `outcome`, if that was refused at once.
 */
bool home_return(struct scan_home *home);

/* Lets `client` read the dial as restored while the radio is on its way, as if the tuning were its
 * own. */
void home_show_to(struct scan_home *home, const struct client *client);
void home_forget_client(struct scan_home *home, const struct client *client);

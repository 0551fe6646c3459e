/* N1MM Logger+'s RadioInfo datagram. */
#pragma once

#include "protocol/reports/tuning.h"
#include "protocol/text.h"

#define N1MM_PORT 12060
#define N1MM_TEXT_MAX 40 /* bytes; escaped, they still leave the datagram in one packet */

struct radio_info {
    const char *station, *radio, *call;
    int number, active_number;
    struct tuning tuning;
    bool split, transmitting, connected;
};

void n1mm_write(const struct radio_info *info, struct text *out);

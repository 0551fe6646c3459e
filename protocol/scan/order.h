/* What a client asks of the scanner. */
#pragma once

struct scan_order {
    int verb;
};

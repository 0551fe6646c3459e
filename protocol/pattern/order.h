/* What a client asks of the pattern timer. */
#pragma once

struct pattern_order {
    int verb;
};

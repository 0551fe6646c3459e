/* What a client asks of the tools for single lines. */
#pragma once

struct lines_order {
    int verb;
};

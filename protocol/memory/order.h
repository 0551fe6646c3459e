/* What a client asks of the memories. */
#pragma once

struct memory_order {
    int verb;
};

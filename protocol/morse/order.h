/* What a client asks of the Morse keyer. */
#pragma once

struct keyer_order {
    int verb;
};

/* What a client asks of the Morse keyer. */
#pragma once

enum keyer_verb {
    KEYER_SEND, /* text; perhaps wpm */
    KEYER_WAIT,
    KEYER_STOP,
    KEYER_SET_SPEED, /* wpm */
    KEYER_SET_KEY,   /* the command's `on` */
};

struct keyer_order {
    enum keyer_verb verb;
    const char *text;
    int wpm; /* 0: the keyer's own speed */
};

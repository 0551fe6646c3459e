/* Idles the outputs when the process crashes. On a Raspberry Pi, a GPIO output keeps its level
 * after its owner has died, so a crash would otherwise leave a transmitter keyed. */
#pragma once

#include "backends/lines.h"

/* Lives inside its owner. */
struct failsafe {
    /* Idles those of its outputs that are in `which`, with async-signal-safe calls only. */
    void (*idle)(struct failsafe *failsafe, line_mask which);
    struct failsafe *volatile next;
};

/* Catches the fatal signals. After idling the outputs, each takes its former course. */
void failsafe_install(void);

void failsafe_add(struct failsafe *failsafe);
void failsafe_remove(struct failsafe *failsafe);

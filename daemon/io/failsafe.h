/* Idles the outputs when the process crashes. On a Raspberry Pi, a GPIO output keeps its level
 * after its owner has died, so a crash would otherwise leave a transmitter keyed. */
#pragma once

#include <pthread.h>

#include "backends/lines.h"

/* Lives inside its owner. Either hook may be NULL. */
struct failsafe {
    /* Idles those of its outputs that are in `which`, with async-signal-safe calls only. */
    void (*idle)(struct failsafe *failsafe, line_mask which);
    /* Does what takes time, under the same rule, once all outputs are idle. */
    void (*say_last_words)(struct failsafe *failsafe);
    struct failsafe *volatile next;
};

/* Catches each signal that would end the process. After idling the outputs, it takes its former
 * course. Call this from the thread that drives the outputs. */
void failsafe_install(void);

/* Starts a thread that leaves signals to the loop, except its own faults. 0, or an errno value. */
int failsafe_start_thread(pthread_t *thread, void *(*run)(void *argument), void *argument);

void failsafe_add(struct failsafe *failsafe);
void failsafe_remove(struct failsafe *failsafe);

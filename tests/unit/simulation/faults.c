/* What goes wrong, and for how long shackd may be forgiven for not knowing. */
#include "daemon/io/log.h"
#include "tests/unit/simulation/world.h"
#include "tests/unit/support/check.h"

#define LONGEST_FAULT (12 * SECONDS)

/* For a radio to start, be found, and be read or unkeyed, at 1200 baud. */
#define TIME_TO_RECOVER (4 * SECONDS)
#define TIME_TO_SEE_DIAL (2 * SECONDS)

static void apply(struct subject *subject, const char *template)
{
    struct text line = subject_expand(subject, template);
    struct outcome ignored;

    log_info("fault at %s: %s", subject->config->name, line.data);
    if (strstr(line.data, "plug"))
        sim_wire_plug(subject->wire, strcmp(line.data, "plug") == 0);
    else if (strstr(line.data, "disk"))
        subject->world->shack->disk->full = strcmp(line.data, "fill disk") == 0;
    else if (strstr(line.data, "dial")) /* which does nothing while the radio is off */
        sim_host_control(sim_wire_host(subject->wire), line.data, &ignored);
    else
        control_simulator(subject->wire, line.data);
    text_free(&line);
}

static void forgive(struct subject *subject, nanos duration)
{
    nanos until = world_now(subject->world) + duration;

    if (subject->trusted_from < until)
        subject->trusted_from = until;
}

static const struct fault *any_fault(struct subject *subject)
{
    size_t count = 1;
    const struct fault *fault;

    while (faults[count].radios)
        count++;
    do
        fault = &faults[dice_roll(&subject->world->dice, count)];
    while (!(fault->radios & subject->kind->bit));
    return fault;
}

void fault_strike(struct subject *subject)
{
    const struct fault *fault = any_fault(subject);
    bool is_blind = !subject->config->caps.reads_freq;

    if (fault->end && subject->fault)
        return;
    subject->world->tally->faults++;
    apply(subject, fault->begin);
    if (fault->harm == HARM_DIAL) {
        subject->dial_turned = is_blind;
        forgive(subject, TIME_TO_SEE_DIAL);
    } else if (fault->harm == HARM_LINK) {
        subject->garbled = is_blind;
        forgive(subject, TIME_TO_RECOVER);
    }
    if (fault->end) {
        nanos duration = dice_duration(&subject->world->dice, LONGEST_FAULT);

        subject->fault = fault;
        subject->fault_began = world_now(subject->world);
        timer_start(&subject->repair, duration);
        if (fault->harm == HARM_HAND)
            subject->hand_until = world_now(subject->world) + duration + 1;
        if (fault->harm == HARM_HAND || fault->harm == HARM_LINK)
            forgive(subject, duration + TIME_TO_RECOVER);
    }
}

void fault_repair(void *subject)
{
    struct subject *self = subject;

    apply(self, self->fault->end);
    self->fault = NULL;
}

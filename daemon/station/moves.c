#include "daemon/station/moves.h"

void band_stack_init(struct band_stack *stack, const struct caps *caps)
{
    *stack = (struct band_stack){ .bands = caps_amateur_bands(caps) };
    for (size_t i = 0; i < stack->bands.count; i++)
        stack->last[i] = stack->bands.ranges[i].low;
}

void band_stack_note(struct band_stack *stack, const struct dial *dial)
{
    int band = bands_find(&stack->bands, dial->vfos[dial->active].freq);

    if (band >= 0)
        stack->last[band] = dial->vfos[dial->active].freq;
}

static void take_setting(struct command *command, const struct vfo_setting *setting)
{
    command->freq = setting->freq;
    command->has_mode = true;
    command->mode = setting->mode;
    command->passband = setting->passband;
}

/* It goes round from the last band to the first. Between two bands, one step reaches either. */
static int band_after_steps(const struct bands *bands, freq_t from, int steps)
{
    int count = (int)bands->count;
    int below = -1;

    while (below + 1 < count && bands->ranges[below + 1].low <= from)
        below++;
    if (steps < 0 && !bands_contain(bands, from))
        below++;
    return ((below + steps) % count + count) % count;
}

static void change_band(const struct band_stack *stack, freq_t from, struct command *command)
{
    const struct bands *bands = &stack->bands;

    /* On a radio with one band, the band keys step a megahertz. */
    if (!command->has_freq && (bands->count < 2 || command->move.count == 0)) {
        command->freq = from + command->move.count * MHZ;
        return;
    }
    int band = command->has_freq ? bands_find(bands, command->freq)
                                 : band_after_steps(bands, from, command->move.count);

    command->freq = stack->last[band];
}

void move_resolve(const struct band_stack *stack, const struct dial *dial, struct command *command)
{
    const struct vfo_setting *active = &dial->vfos[dial->active];
    enum move_kind kind = command->move.kind;

    if (kind == MOVE_STEPS)
        command->freq = active->freq + command->move.count * dial->step;
    else if (kind == MOVE_BANDS)
        change_band(stack, active->freq, command);
    else
        take_setting(command, active);
    command->kind = COMMAND_SET_FREQ;
    command->has_freq = true;
    command->vfo = kind == MOVE_COPY_VFO ? VFO_OTHER : VFO_ACTIVE;
}

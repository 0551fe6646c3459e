/* The verbs of the keys on a front panel: memories, steps, bands and scans. */
#include "protocol/rigctld/handlers.h"

int serve_set_memory(struct rigctld_call *call)
{
    struct command command = { .kind = COMMAND_MEMORY, .memory.verb = MEMORY_RECALL };

    if (!call_int(call, 0, 0, INT32_MAX, &command.memory.number))
        return RPRT_INVALID;
    call->context->has_memory = true;
    call->context->memory = command.memory.number;
    return call_command(call, command);
}

static int chosen_memory(const struct rigctld_call *call)
{
    return call->context->has_memory ? call->context->memory : call->state->dial.channel;
}

int serve_get_memory(struct rigctld_call *call)
{
    int recalled = call->state->dial.channel;
    int number = recalled != NO_CHANNEL ? recalled : chosen_memory(call);

    call_value(call, "%d", number != NO_CHANNEL ? number : 0);
    return RPRT_OK;
}

struct named_command {
    const char *name; /* NULL ends a table */
    struct command command;
};

static const struct command *find_command(const struct rigctld_call *call,
                                          const struct named_command *table)
{
    while (table->name && !call_names(call, table->name))
        table++;
    return table->name ? &table->command : NULL;
}

static int tune_aerial(struct rigctld_call *call)
{
    for (size_t i = 0; i < call->caps->function_count; i++) {
        const struct function *function = &call->caps->functions[i];

        if (function->transmits && !function->args[0].name)
            return call_command(call,
                                (struct command){ .kind = COMMAND_FUNCTION, .function = function });
    }
    return RPRT_NOT_AVAILABLE;
}

int serve_vfo_op(struct rigctld_call *call)
{
    static const struct named_command ops[] = {
        { "CPY", { .kind = COMMAND_MOVE, .move = { MOVE_COPY_VFO, 0 } } },
        { "XCHG", { .kind = COMMAND_SWAP_VFOS } },
        { "FROM_VFO", { .kind = COMMAND_MEMORY, .memory.verb = MEMORY_STORE } },
        { "TO_VFO", { .kind = COMMAND_MEMORY, .memory.verb = MEMORY_RECALL } },
        { "MCL", { .kind = COMMAND_MEMORY, .memory.verb = MEMORY_DELETE } },
        { "UP", { .kind = COMMAND_MOVE, .move = { MOVE_STEPS, 1 } } },
        { "DOWN", { .kind = COMMAND_MOVE, .move = { MOVE_STEPS, -1 } } },
        { "BAND_UP", { .kind = COMMAND_MOVE, .move = { MOVE_BANDS, 1 } } },
        { "BAND_DOWN", { .kind = COMMAND_MOVE, .move = { MOVE_BANDS, -1 } } },
        { "TOGGLE", { .kind = COMMAND_SET_VFO, .vfo = VFO_OTHER } },
        { 0 },
    };
    const struct command *op = find_command(call, ops);

    if (call_names(call, "TUNE"))
        return tune_aerial(call);
    if (!op)
        return call_list_or_refuse(call, VFO_OP_NAMES, rigctld_vfo_ops);
    struct command command = *op;

    if (command.kind == COMMAND_MEMORY)
        command.memory.number = chosen_memory(call);
    return call_command(call, command);
}

int serve_scan(struct rigctld_call *call)
{
    static const struct named_command scans[] = {
        { "MEM", { .kind = COMMAND_SCAN, .scan.source = SCAN_MEMORIES } },
        { "SLCT", { .kind = COMMAND_SCAN, .scan.source = SCAN_MEMORIES } },
        { "PROG", { .kind = COMMAND_SCAN, .scan.source = SCAN_BETWEEN } },
        { "VFO", { .kind = COMMAND_SCAN, .scan.source = SCAN_BAND } },
        { "STOP", { .kind = COMMAND_SCAN, .scan.verb = SCAN_STOP } },
        { 0 },
    };
    const struct command *scan = find_command(call, scans);

    return scan ? call_command(call, *scan) : call_list_or_refuse(call, SCAN_NAMES, rigctld_scans);
}

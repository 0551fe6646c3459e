/* The radio's own functions in Kenwood mode. Each is confirmed by its reply or by reading the radio
 * before and after; the two that nothing shows are sent twice. */
#include "backends/ft757gx/kenwood.h"

#define SENDINGS_MAX 3

static const struct command {
    const char *name;
    int digits; /* of the argument that follows it */
    bool replies;
} commands[FUNCTION_COUNT] = {
    [FUNCTION_TOGGLE_VFO] = { "FN", 1 },
    [FUNCTION_VFO_A] = { "FN0" },
    [FUNCTION_VFO_B] = { "FN1" },
    [FUNCTION_RECALL] = { "FN2" },
    [FUNCTION_BAND_UP] = { "UP" },
    [FUNCTION_BAND_DOWN] = { "DN" },
    [FUNCTION_ID_REPLY] = { "IE", 1 },
    [FUNCTION_ACCELERATION] = { "1A", 1, true },
    [FUNCTION_AUTOSAVE] = { "1B", 1, true },
    [FUNCTION_FINE_TUNING] = { "1C", 1, true },
    [FUNCTION_CB_CHANNEL] = { "2B", 2, true },
    [FUNCTION_CB_BAND] = { "2C", 1, true },
    [FUNCTION_BAUD] = { "2D", 1, true },
};

void kenwood_function_begin(struct kenwood *radio, const struct job *job)
{
    if (!ft757_admit_function(radio->port, job, CAT_KENWOOD, radio->firmware))
        return;
    radio->function.id = (enum function_id)job->function->id;
    radio->function.argument = radio->function.id == FUNCTION_BAUD
                                   ? ft757_baud_index(job->args[0].number) + 1
                                   : (int)job->args[0].number;
    radio->function.sendings = 0;
    radio->step = STEP_FUNCTION_LOOK;
}

static void conclude(struct kenwood *radio, bool obeyed)
{
    if (obeyed)
        kenwood_job_succeed(radio);
    else if (radio->function.sendings < SENDINGS_MAX)
        radio->step = STEP_FUNCTION_SEND;
    else
        kenwood_job_fail(radio, REASON_RADIO_FAULT,
                         "the radio answers, but has not done as it was told; check the cable, and "
                         "that its firmware takes that value");
}

/* The reply has the value now held, as one byte. */
static void on_held(struct kenwood *radio, const char *reply)
{
    conclude(radio, reply[2] == '0' + radio->function.argument);
}

static void note_starting_point(struct kenwood *radio)
{
    radio->function.freq = radio->freq;
    radio->function.channel = radio->channel;
    radio->function.on_vfo_b = radio->on_vfo_b;
    if (radio->function.id == FUNCTION_TOGGLE_VFO)
        radio->function.argument = !radio->on_vfo_b;
}

void kenwood_function_send(struct kenwood *radio)
{
    const struct command *command = &commands[radio->function.id];
    char text[8];

    if (radio->function.sendings++ == 0)
        note_starting_point(radio);
    if (command->digits > 0)
        string_format(text, sizeof text, "%s%0*d;", command->name, command->digits,
                      radio->function.argument);
    else
        string_format(text, sizeof text, "%s;", command->name);

    if (command->replies) {
        string_format(radio->function.reply, sizeof radio->function.reply, "%s?;", command->name);
        kenwood_ask(radio, text, radio->function.reply, on_held);
    } else {
        kenwood_tell(radio, text, radio->options->command_gap);
        radio->step = STEP_FUNCTION_READ;
    }
}

static bool has_obeyed(const struct kenwood *radio)
{
    bool repeated = radio->function.sendings > 1;
    bool changed_vfo = radio->on_vfo_b != radio->function.on_vfo_b;

    switch (radio->function.id) {
    case FUNCTION_TOGGLE_VFO:
        return changed_vfo;
    case FUNCTION_VFO_A:
    case FUNCTION_VFO_B: /* the end of memory recall does not show */
        return radio->on_vfo_b == (radio->function.id == FUNCTION_VFO_B) &&
               (changed_vfo || repeated);
    case FUNCTION_BAND_UP:
    case FUNCTION_BAND_DOWN:
        return radio->freq != radio->function.freq || radio->channel != radio->function.channel;
    default:
        return repeated;
    }
}

void kenwood_function_judge(struct kenwood *radio)
{
    conclude(radio, has_obeyed(radio));
}

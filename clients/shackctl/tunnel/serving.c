/* What becomes of a local program's request: an answer from here, or an errand to the station. */
#include <string.h>

#include "clients/shackctl/tunnel/program.h"
#include "protocol/dial.h"
#include "protocol/json/write.h"
#include "protocol/rigctld/verbs.h"
#include "protocol/utf8.h"

#define VFO_RETRY (1 * SECONDS)

static void call_on_view(const struct program *program, struct rigctld_call *call)
{
    const struct radio_state view = far_radio_view(program->radio);

    call->caps = &program->radio->read.caps;
    call->state = &view;
    rigctld_serve(call);
    call->state = NULL;
}

size_t program_errands(const struct program *program)
{
    size_t count = 0;

    for (const struct errand *errand = program->radio->errands; errand; errand = errand->next)
        count += errand->program == program;
    return count;
}

static bool passes_checks(const struct program *program, struct command *command,
                          struct outcome *outcome)
{
    char name[CLIENT_NAME_SIZE];

    relay_program_name(name, program->radio->tunnel->name, program->number);
    return far_radio_check(program->radio, name, command, outcome);
}

static struct errand *send_errand(struct program *program, const struct errand *errand,
                                  const struct rigctld_request *request,
                                  const struct rigctld_context *context)
{
    struct text members = { 0 };

    json_int(&members, "program", program->number);
    relay_write(&members, request, context);
    struct errand *sent = far_radio_send(program->radio, errand, &members);

    sent->program = program;
    program->has_relayed = true;
    text_free(&members);
    return sent;
}

/* The program's own VFO. Hamlib selects VFO B just to read or set it, and then A again. The choice
 * is timed here, so that the network's jitter cannot make a look into a move. */

void program_restart_vfo(struct program *program)
{
    const struct far_radio *radio = program->radio;

    if (program->vfo_due != NEVER)
        program->vfo_due = radio->tunnel->now + radio->vfo_settle;
}

/* A refused choice stays the program's own, or its next tuning would move the other VFO. */
static void keep_vfo(struct program *program)
{
    const struct tunnel *tunnel = program->radio->tunnel;

    if (tunnel->phase == PHASE_READY && program->phase == PROGRAM_OPEN)
        program->vfo_due = tunnel->now + VFO_RETRY;
}

void program_commit_vfo(struct program *program)
{
    const struct rigctld_context *context = &program->context;
    struct rigctld_request request = { .verb = rigctld_verb_coded('V'), .arg_count = 1 };
    struct errand errand = { .foreseen = true,
                             .command = { .kind = COMMAND_SET_VFO, .vfo = context->own_vfo } };
    struct outcome refusal;

    program->vfo_due = NEVER;
    if (!context->has_own_vfo || program->vfo_sent)
        return;
    if (!passes_checks(program, &errand.command, &refusal)) {
        keep_vfo(program);
        return;
    }
    string_copy(request.args, sizeof request.args, rigctld_vfo_name(context->own_vfo));
    send_errand(program, &errand, &request, &(struct rigctld_context){ 0 });
    program->vfo_sent = true;
}

static void choose_vfo(struct program *program)
{
    const struct far_radio *radio = program->radio;

    program->vfo_sent = program->vfo_refused = false;
    program->vfo_due =
        program->context.has_own_vfo ? radio->tunnel->now + radio->vfo_settle : NEVER;
}

static void settle_vfo(struct program *program, enum vfo vfo, bool taken)
{
    if (!program->vfo_sent || vfo != program->context.own_vfo)
        return; /* it has chosen again */
    program->vfo_sent = false;
    program->vfo_refused = !taken;
    if (taken)
        program->context.has_own_vfo = false;
    else
        keep_vfo(program);
}

/* Answers from the station */

/* The reads behind a command were served before its result was known. */
static void read_again_after(const struct program *program, const struct reply *settled)
{
    for (struct reply *reply = settled->next; reply; reply = reply->next) {
        struct rigctld_call call = { .request = &reply->request,
                                     .context = &reply->context,
                                     .reply = &reply->text };

        if (!reply->request.verb || !(reply->request.verb->flags & VERB_READS))
            return;
        text_clear(&reply->text);
        call_on_view(program, &call);
    }
}

void program_settle(struct program *program, const struct errand *errand,
                    const struct outcome *outcome)
{
    struct reply *reply = errand->reply;
    bool good = outcome->reason == REASON_OK;

    if (!errand->verb)
        settle_vfo(program, errand->command.vfo, good);
    else if (good && command_sets_freq(&errand->command))
        program->misled = false;
    else if (!good && !reply)
        program->misled = true;
    if (!reply)
        return;
    reply->errand = NULL;
    rigctld_report(&reply->text, reason_hamlib_code(outcome->reason));
    program_restart_vfo(program);
    if (!good || !errand->foreseen)
        read_again_after(program, reply);
}

/* Requests */

static bool awaits_tuning(const struct program *program)
{
    for (const struct errand *errand = program->radio->errands; errand; errand = errand->next) {
        if (errand->program == program && errand->foreseen)
            return true;
    }
    return false;
}

/* An error makes WSJT-X drop the rig, so with the link down, what is so already succeeds. */
static bool is_needless(const struct program *program, struct command command)
{
    const struct far_radio *radio = program->radio;
    const struct dial *dial = &radio->state.dial;
    struct outcome refusal;

    if (radio->tunnel->phase == PHASE_READY)
        return false;
    if (!command_is_foreseeable(&command) ||
        !dial_prepare(dial, &radio->read.caps, radio->name, &command, &refusal))
        return command_unkeys(&command);
    const struct dial after = dial_after(dial, &command);
    const struct radio_state view = far_radio_view(radio);

    return dial_equal(dial, &after) && !radio_state_is_stale(&view);
}

/* JSON carries only UTF-8. CQRLOG stops Morse with a text that is none. */
static bool make_relayable(struct rigctld_request *request, const struct command *command,
                           struct outcome *outcome)
{
    if (command->kind == COMMAND_KEYER && command->keyer.verb == KEYER_STOP)
        *request = (struct rigctld_request){ .verb = rigctld_verb_named("stop_morse", 10) };
    for (size_t i = 0; i < request->arg_count; i++) {
        if (!utf8_is_valid(rigctld_arg(request, i), strlen(rigctld_arg(request, i))))
            return outcome_fail(outcome, REASON_INVALID, "the text is not UTF-8");
    }
    return true;
}

static bool check_not_misled(const struct program *program, const struct command *command,
                             struct outcome *outcome)
{
    bool on_other_vfo = program->context.has_own_vfo &&
                        program->context.own_vfo != program->radio->state.dial.active;

    return !command_goes_on_air(command) || !(program->misled || on_other_vfo) ||
           outcome_fail(outcome, REASON_UNKNOWN_FREQ,
                        "the radio did not take the program's last tuning or VFO; tune again");
}

static void submit(struct program *program, struct reply *reply, const struct command *command)
{
    struct far_radio *radio = program->radio;
    struct rigctld_request request = reply->request;
    struct errand errand = { .verb = request.verb->name,
                             .foreseen = command_is_foreseeable(command),
                             .command = *command,
                             .reply = reply };
    struct outcome refusal;

    if (is_needless(program, *command)) {
        rigctld_report(&reply->text, RPRT_OK);
    } else if (passes_checks(program, &errand.command, &refusal) &&
               check_not_misled(program, command, &refusal) &&
               make_relayable(&request, command, &refusal)) {
        reply->errand = send_errand(program, &errand, &request, &program->context);
        if (errand.foreseen)
            reply->due = radio->tunnel->now + RIGCTLD_PROMISE_AFTER;
    } else {
        tunnel_say(radio->tunnel, "%s: %s failed: %s", radio->name, errand.verb, refusal.message);
        rigctld_report(&reply->text, reason_hamlib_code(refusal.reason));
    }
}

/* The station may yet refuse a tuning that was answered here, and would then key on the old
 * frequency. So a key request waits for it. Not while on the air, though: there a tuning may itself
 * wait for an unkey that comes later in the input. */
static bool must_wait(struct program *program, const struct command *command)
{
    bool keys = command_goes_on_air(command);

    if (rigctld_acts_on_active_vfo(command) && !(keys && program->vfo_refused))
        program_commit_vfo(program);
    return keys && !program->radio->state.ptt && awaits_tuning(program);
}

bool program_serve(struct program *program, const struct rigctld_request *request)
{
    struct text text = { 0 };
    struct rigctld_call call = { .request = request, .context = &program->context, .reply = &text };

    call_on_view(program, &call);
    if (call.effect == EFFECT_COMMAND && must_wait(program, &call.command)) {
        text_free(&text);
        return false;
    }
    struct reply *reply = program_add_reply(program, request);

    reply->text = text;
    if (call.effect == EFFECT_COMMAND) {
        submit(program, reply, &call.command);
        program->vfo_refused = false;
    } else if (call.effect == EFFECT_CHOSE_VFO) {
        choose_vfo(program);
    } else if (call.effect == EFFECT_QUIT) {
        reply->is_goodbye = true;
        reply->due = program->radio->tunnel->now + RIGCTLD_LINGER;
        program_depart(program, true);
    } else if (request->verb->code == 'f' && call.code == RPRT_OK) {
        program->misled = false;
    }
    return true;
}

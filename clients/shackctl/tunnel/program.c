/* A local program's life: its input, the order of its replies, and its leaving. */
#include "clients/shackctl/tunnel/program.h"

#include <stdlib.h>

#include "protocol/json/write.h"
#include "protocol/opening.h"

#define WAITING_MAX 256 /* replies, and errands */
#define BACKLOG_MAX ((size_t)64 * 1024)
#define STEPS_A_TURN 128

struct program *program_create(struct far_radio *radio)
{
    struct tunnel *tunnel = radio->tunnel;

    for (int i = 0; i < RELAY_PROGRAMS_MAX; i++) {
        if (tunnel->programs[i])
            continue;
        tunnel->programs[i] = must_alloc(sizeof(struct program));
        *tunnel->programs[i] =
            (struct program){ .radio = radio, .number = i + 1, .vfo_due = NEVER };
        return tunnel->programs[i];
    }
    tunnel_say(tunnel, "%s: turned a program away: the limit is %d at once", radio->name,
               RELAY_PROGRAMS_MAX);
    return NULL;
}

struct reply *program_add_reply(struct program *program, const struct rigctld_request *request)
{
    struct reply *reply = must_alloc(sizeof *reply);

    *reply = (struct reply){ .request = *request, .context = program->context, .due = NEVER };
    *(program->last ? &program->last->next : &program->first) = reply;
    program->last = reply;
    program->reply_count++;
    return reply;
}

static void drop_first_reply(struct program *program)
{
    struct reply *reply = program->first;

    program->first = reply->next;
    if (!program->first)
        program->last = NULL;
    program->reply_count--;
    if (reply->errand)
        reply->errand->reply = NULL;
    text_free(&reply->text);
    free(reply);
}

void program_depart(struct program *program, bool on_purpose)
{
    struct text members = { 0 };

    if (program->phase == PROGRAM_DEPARTED)
        return;
    program->phase = PROGRAM_DEPARTED;
    program_commit_vfo(program);
    json_int(&members, "program", program->number);
    json_bool(&members, "on_purpose", on_purpose);
    if (program->has_relayed)
        tunnel_request(program->radio->tunnel, 0, "end_relay", text_string(&members));
    text_free(&members);
}

void program_destroy(struct program *program)
{
    program_depart(program, false);
    while (program->first)
        drop_first_reply(program);
    for (struct errand *errand = program->radio->errands; errand; errand = errand->next) {
        if (errand->program == program)
            errand->program = NULL;
    }
    program->radio->tunnel->programs[program->number - 1] = NULL;
    text_free(&program->input);
    text_free(&program->output);
    free(program);
}

/* Input */

bool program_wants_input(const struct program *program)
{
    return program->phase != PROGRAM_DEPARTED && !program->input_ended &&
           program->input.length < BACKLOG_MAX;
}

void program_feed(struct program *program, const char *bytes, size_t count)
{
    text_add_bytes(&program->input, bytes, count);
}

void program_end_input(struct program *program)
{
    program->input_ended = true;
    /* The last request may lack its line end. */
    text_add_char(&program->input, '\n');
}

static void turn_out(struct program *program, const char *why)
{
    tunnel_say(program->radio->tunnel, "%s: closed a connection that %s", program->radio->name,
               why);
    program_depart(program, false);
}

static void screen_opening(struct program *program)
{
    enum opening opening = opening_of(&program->input);

    if (opening == OPENING_WEB)
        turn_out(program, "spoke HTTP or TLS");
    else if (opening == OPENING_OTHER || program->input_ended)
        program->phase = PROGRAM_OPEN;
}

/* On the air, errands may wait for an unkey that is still in the input. The station limits those.
 */
static bool can_serve(const struct program *program)
{
    return program->phase == PROGRAM_OPEN && program->output.length < BACKLOG_MAX &&
           program->reply_count < WAITING_MAX &&
           (program_errands(program) < WAITING_MAX || program->radio->state.ptt);
}

/* How many bytes were used: 0 if it must wait. */
static size_t serve_next(struct program *program, const char *input, size_t length)
{
    struct rigctld_request request;
    size_t used = 0;
    enum scan_result result =
        rigctld_scan(input, length, program->context.vfo_mode, &request, &used);

    if (result == SCAN_REQUEST)
        return program_serve(program, &request) ? used : 0;
    if (result == SCAN_INCOMPLETE && length > RIGCTLD_REQUEST_MAX) {
        request.verb = NULL;
        rigctld_report(&program_add_reply(program, &request)->text, RPRT_INVALID);
        turn_out(program, "sent a request of more than 4096 bytes");
    } else if (result == SCAN_INCOMPLETE && program->input_ended) {
        program_depart(program, false);
    }
    return used;
}

/* True if it had to leave some for its next turn. */
static bool serve_input(struct program *program)
{
    struct text *input = &program->input;
    size_t served = 0;
    size_t used = 1;

    for (int step = 0; step < STEPS_A_TURN && used > 0 && can_serve(program); step++) {
        used = serve_next(program, text_string(input) + served, input->length - served);
        served += used;
    }
    text_drop_front(input, served);
    return used > 0;
}

/* Output */

/* Returns when the first of the rest is due. */
static nanos release_replies(struct program *program, nanos now)
{
    while (program->first) {
        struct reply *reply = program->first;
        bool waits = reply->errand || (reply->is_goodbye && program_errands(program) > 0);

        if (waits && now < reply->due)
            return reply->due;
        if (reply->errand) {
            rigctld_report(&reply->text, RPRT_OK);
            program_restart_vfo(program);
        }
        text_add(&program->output, text_string(&reply->text));
        drop_first_reply(program);
    }
    return NEVER;
}

nanos program_run(struct program *program)
{
    nanos now = program->radio->tunnel->now;

    if (program->phase == PROGRAM_NEW)
        screen_opening(program);
    bool has_more = serve_input(program);
    nanos due = release_replies(program, now);

    /* A program that is kept waiting has had no chance to go back to the other VFO. */
    if (!program->first && now >= program->vfo_due)
        program_commit_vfo(program);
    if (has_more && can_serve(program))
        return now;
    return program->first ? due : program->vfo_due;
}

struct text *program_output(struct program *program)
{
    return &program->output;
}

bool program_is_done(const struct program *program)
{
    return program->phase == PROGRAM_DEPARTED && !program->first && program->output.length == 0;
}

#include "clients/shackctl/session.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "protocol/utf8.h"

void session_start(struct session *session, struct link *link, nanos timeout, FILE *out, bool json)
{
    *session = (struct session){ .link = link,
                                 .timeout = timeout,
                                 .out = out,
                                 .json = json,
                                 .signal_fd = -1,
                                 .replies = cJSON_CreateArray(),
                                 .pushed = cJSON_CreateArray() };
}

void session_end(struct session *session)
{
    if (session->link)
        session->link->ops->destroy(session->link);
    if (session->signal_fd >= 0)
        close(session->signal_fd);
    cJSON_Delete(session->replies);
    cJSON_Delete(session->pushed);
}

void session_set_failure(struct session *session, enum status status, enum reason reason,
                         const char *format, ...)
{
    char message[2 * sizeof session->failure.message];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    session->status = status;
    outcome_set(&session->failure, reason, "%s", message);
}

void session_catch_signals(struct session *session, const int *signals)
{
    sigset_t set;

    sigemptyset(&set);
    for (; *signals; signals++)
        sigaddset(&set, *signals);
    session->signal_fd = signalfd(session->signal_fd, &set, SFD_CLOEXEC);
    if (session->signal_fd >= 0)
        sigprocmask(SIG_BLOCK, &set, NULL);
}

/* Sets *message for LINK_LINE. */
static enum link_event receive(struct session *session, nanos deadline, cJSON **message)
{
    struct link *link = session->link;
    int wake_fd = session->interrupted ? -1 : session->signal_fd;
    struct text line = { 0 };
    enum link_event event = link->ops->receive(link, deadline, wake_fd, &line, &session->failure);

    *message = event == LINK_LINE ? cJSON_ParseWithOpts(text_string(&line), NULL, true) : NULL;
    if (event == LINK_LINE && !cJSON_IsObject(*message)) {
        outcome_set(&session->failure, REASON_BAD_JSON,
                    "%s answered \"%.40s\", which is not JSON-RPC: is that shackd's json_port?",
                    link->name, text_string(&line));
        cJSON_Delete(*message);
        event = LINK_FAILED;
    }
    if (event == LINK_FAILED)
        session->status = STATUS_UNREACHABLE;
    if (event == LINK_WOKEN)
        session->interrupted = true;
    text_free(&line);
    return event;
}

static bool send_request(struct session *session, const char *method, cJSON *params)
{
    cJSON *request = cJSON_CreateObject();

    cJSON_AddStringToObject(request, "jsonrpc", "2.0");
    cJSON_AddNumberToObject(request, "id", ++session->last_id);
    cJSON_AddStringToObject(request, "method", method);
    if (params)
        cJSON_AddItemToObject(request, "params", params);
    char *line = cJSON_PrintUnformatted(request);
    bool sent = session->link->ops->send(session->link, line, &session->failure);

    cJSON_free(line);
    cJSON_Delete(request);
    if (!sent)
        session->status = STATUS_UNREACHABLE;
    return sent;
}

/* An error with no id, such as "too many clients", is meant for us too. */
static bool is_awaited_reply(const struct session *session, const cJSON *message)
{
    if (cJSON_IsNumber(field(message, "id")))
        return field_number(message, "id") == session->last_id;
    return field(message, "error") != NULL;
}

/* The caller frees the reply. */
static cJSON *exchange(struct session *session, const char *method, cJSON *params)
{
    if (!send_request(session, method, params))
        return NULL;
    nanos deadline = link_now() + session->timeout;
    enum link_event event;
    cJSON *message;

    while ((event = receive(session, deadline, &message)) == LINK_LINE) {
        if (is_awaited_reply(session, message))
            return message;
        cJSON_AddItemToArray(session->pushed, message);
    }
    if (event == LINK_QUIET)
        session_set_failure(session, STATUS_UNREACHABLE, REASON_TIMEOUT,
                            "%s did not answer %s within %g s", session->link->name, method,
                            (double)session->timeout / SECONDS);
    return NULL;
}

static enum status status_for(enum reason reason)
{
    switch (reason) {
    case REASON_OFFLINE:
    case REASON_TIMEOUT:
        return STATUS_OFFLINE;
    case REASON_BAD_JSON:
    case REASON_BAD_REQUEST:
    case REASON_UNKNOWN_METHOD:
    case REASON_INVALID:
    case REASON_UNKNOWN_RADIO:
        return STATUS_USAGE;
    default:
        return STATUS_REFUSED;
    }
}

static void take_error(struct session *session, const cJSON *error)
{
    const char *message = field_text(error, "message");
    enum reason reason = REASON_UNSUPPORTED; /* stands for one that only a newer daemon knows */

    for (enum reason known = REASON_OK + 1; known < REASON_COUNT; known++) {
        if (field_is(field(error, "data"), "reason", reason_name(known)))
            reason = known;
    }
    session_set_failure(session, status_for(reason), reason, "%s",
                        *message ? message : "the daemon gave neither a result nor a reason");
}

const cJSON *session_call(struct session *session, const char *method, cJSON *params)
{
    cJSON *reply = exchange(session, method, params);

    if (!reply)
        return NULL;
    cJSON_AddItemToArray(session->replies, reply);
    if (!field(reply, "result"))
        take_error(session, field(reply, "error"));
    return field(reply, "result");
}

/* A daemon that has hung, or a cable that was pulled, is as quiet as a radio that is left alone. */
static bool is_still_there(struct session *session)
{
    cJSON *reply = exchange(session, "list_radios", NULL);
    bool answered = reply != NULL;

    cJSON_Delete(reply);
    return answered;
}

static cJSON *next_pushed(struct session *session)
{
    while (cJSON_GetArraySize(session->pushed) == 0) {
        cJSON *message;
        enum link_event event = receive(session, link_now() + session->timeout, &message);

        if (event == LINK_LINE)
            return message;
        if (event != LINK_QUIET || !is_still_there(session))
            return NULL;
    }
    return cJSON_DetachItemFromArray(session->pushed, 0);
}

cJSON *session_next_state(struct session *session)
{
    cJSON *state = NULL;
    cJSON *message;

    while (!state && (message = next_pushed(session))) {
        if (field_is(message, "method", "state"))
            state = cJSON_DetachItemFromObjectCaseSensitive(message, "params");
        cJSON_Delete(message);
    }
    return state;
}

static void flush(struct session *session)
{
    if ((fflush(session->out) != 0 || ferror(session->out)) && !session->output_error)
        session->output_error = errno ? errno : EIO;
}

void session_check_output(struct session *session)
{
    flush(session);
    if (session->status == STATUS_DONE && session->output_error && session->output_error != EPIPE)
        session_set_failure(session, STATUS_REFUSED, REASON_STORAGE, "cannot write the output: %s",
                            strerror(session->output_error));
}

void session_say(struct session *session, const char *format, ...)
{
    va_list args;
    char *line;

    va_start(args, format);
    if (vasprintf(&line, format, args) < 0)
        abort();
    va_end(args);
    utf8_make_printable(line);
    fprintf(session->out, "%s\n", line);
    flush(session);
    free(line);
}

void session_say_json(struct session *session, const cJSON *value)
{
    char *line = cJSON_PrintUnformatted(value);

    session_say(session, "%s", line);
    cJSON_free(line);
}

const char *session_option(const struct session *session, const char *name)
{
    const struct own_options *own = &session->own_options;

    for (size_t i = 0; own->names && own->names[i]; i++) {
        if (strcmp(own->names[i], name) == 0)
            return own->values[i];
    }
    return NULL;
}

#include "daemon/station/queue.h"

#include <stdlib.h>

#include "protocol/dial.h"

static void tickets_push(struct tickets *tickets, struct ticket *ticket)
{
    ticket->next = tickets->newest;
    ticket->link = &tickets->newest;
    if (ticket->next)
        ticket->next->link = &ticket->next;
    tickets->newest = ticket;
}

struct ticket *tickets_add(struct tickets *tickets, const struct client *client, answer_fn *answer,
                           void *context)
{
    struct ticket *ticket = must_alloc(sizeof *ticket);

    *ticket = (struct ticket){ .client = client, .answer = answer, .context = context };
    tickets_push(tickets, ticket);
    return ticket;
}

void tickets_answer(struct tickets *tickets, const struct outcome *outcome)
{
    struct ticket *oldest = NULL;

    while (tickets->newest) {
        struct ticket *ticket = tickets->newest;

        tickets->newest = ticket->next;
        ticket->next = oldest;
        oldest = ticket;
    }
    while (oldest) {
        struct ticket ticket = *oldest;

        free(oldest);
        oldest = ticket.next;
        ticket.answer(ticket.context, outcome);
    }
}

void tickets_move(struct tickets *to, struct tickets *from)
{
    to->newest = from->newest;
    from->newest = NULL;
    if (to->newest)
        to->newest->link = &to->newest;
}

bool tickets_include(const struct tickets *tickets, const struct client *client)
{
    for (const struct ticket *ticket = tickets->newest; ticket; ticket = ticket->next) {
        if (ticket->client == client)
            return true;
    }
    return false;
}

void ticket_cancel(struct ticket *ticket)
{
    *ticket->link = ticket->next;
    if (ticket->next)
        ticket->next->link = ticket->link;
    free(ticket);
}

void ticket_redirect(struct ticket *ticket, answer_fn *answer, void *context)
{
    ticket->answer = answer;
    ticket->context = context;
}

/* A knob holds one value, so only its newest setting matters. Anything else, such as a change of
 * VFO, split or PTT, gives what follows another meaning, and nothing is moved across it. */
static bool is_knob(const struct command *command)
{
    switch (command->kind) {
    case COMMAND_SET_FREQ:
        return !command->has_mode;
    case COMMAND_SET_MODE:
    case COMMAND_EMIT:
        return true;
    case COMMAND_SET_RIT:
    case COMMAND_SET_XIT:
        return command->has_freq && command->has_on;
    default:
        return false;
    }
}

static bool is_same_knob(const struct command *a, const struct command *b)
{
    return a->kind == b->kind && a->vfo == b->vfo;
}

static bool overtakes(const struct command *newer, const struct entry *older)
{
    bool leaves_something = newer->has_mode && newer->passband == PASSBAND_KEEP &&
                            older->command.passband != PASSBAND_KEEP;

    return !older->started && is_knob(newer) && is_same_knob(newer, &older->command) &&
           !leaves_something;
}

static void unlink_entry(struct queue *queue, const struct entry *entry)
{
    for (struct entry **link = &queue->head; *link; link = &(*link)->next) {
        if (*link == entry) {
            *link = entry->next;
            return;
        }
    }
}

struct entry *queue_add(struct queue *queue, const struct command *command)
{
    struct entry *entry = NULL;
    size_t length = 0;

    for (struct entry *each = queue->head; each; each = each->next, length++) {
        if (!is_knob(&each->command))
            entry = NULL;
        else if (overtakes(command, each))
            entry = each;
    }
    if (entry)
        unlink_entry(queue, entry);
    else if (length < QUEUE_MAX)
        entry = must_alloc(sizeof *entry);
    else
        return NULL;

    struct entry **end = &queue->head;
    while (*end)
        end = &(*end)->next;
    *end = entry;
    entry->next = NULL;
    entry->command = *command;
    if (command->file)
        entry->command.file = entry->file = must_strdup(command->file);
    return entry;
}

void queue_finish(struct queue *queue, struct entry *entry, const struct outcome *outcome)
{
    unlink_entry(queue, entry);
    tickets_answer(&entry->tickets, outcome);
    free(entry->file);
    free(entry);
}

struct entry *queue_find_key_request(const struct queue *queue)
{
    struct entry *entry = queue->head;

    while (entry && !command_keys(&entry->command))
        entry = entry->next;
    return entry;
}

bool queue_can_be_passed(const struct queue *queue, const struct command *command)
{
    for (const struct entry *entry = queue->head; entry; entry = entry->next) {
        if (!is_knob(&entry->command) || is_same_knob(&entry->command, command))
            return false;
    }
    return is_knob(command) || !queue->head;
}

bool queue_includes(const struct queue *queue, const struct client *client)
{
    for (const struct entry *entry = queue->head; entry; entry = entry->next) {
        if (tickets_include(&entry->tickets, client))
            return true;
    }
    return false;
}

struct dial queue_outlook(const struct queue *queue, const struct dial *dial)
{
    struct dial outlook = *dial;

    for (const struct entry *entry = queue->head; entry; entry = entry->next)
        outlook = dial_after(&outlook, &entry->command);
    return outlook;
}

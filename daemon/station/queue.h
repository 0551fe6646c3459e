/* The commands that wait for a radio, and the clients that wait for each. */
#pragma once

#include "daemon/station/client.h"
#include "protocol/command.h"

#define QUEUE_MAX 64

/* Must not call into the station, except to read a state. */
typedef void answer_fn(void *context, const struct outcome *outcome);

/* One client's wait for one outcome. It is freed just before its answer is given. */
struct ticket {
    struct ticket *next, **link;
    const struct client *client;
    answer_fn *answer;
    void *context;
};

/* In order of arrival. All zeroes is empty. */
struct tickets {
    struct ticket *newest;
};

struct ticket *tickets_add(struct tickets *tickets, const struct client *client, answer_fn *answer,
                           void *context);
void tickets_answer(struct tickets *tickets, const struct outcome *outcome);
/* `to` must be empty. */
void tickets_move(struct tickets *to, struct tickets *from);
bool tickets_include(const struct tickets *tickets, const struct client *client);

/* Gives up the wait. The command still runs. */
void ticket_cancel(struct ticket *ticket);

/* Sends the answer elsewhere. */
void ticket_redirect(struct ticket *ticket, answer_fn *answer, void *context);

struct entry {
    struct entry *next;
    struct command command;
    char *file; /* a copy of the command's */
    struct tickets tickets;
    bool started;
};

struct queue {
    struct entry *head;
};

/* Appends a command. One that it overtakes is dropped, and hands over its tickets. NULL if the
 * queue is full. */
struct entry *queue_add(struct queue *queue, const struct command *command);

/* Takes the entry out, answers its tickets and frees it. */
void queue_finish(struct queue *queue, struct entry *entry, const struct outcome *outcome);

/* There is at most one. */
struct entry *queue_find_key_request(const struct queue *queue);

/* Whether the result would be the same if `command` ran before all that is queued. */
bool queue_can_be_passed(const struct queue *queue, const struct command *command);

bool queue_includes(const struct queue *queue, const struct client *client);

/* The dial as it will be once the queue has run. */
struct dial queue_outlook(const struct queue *queue, const struct dial *dial);

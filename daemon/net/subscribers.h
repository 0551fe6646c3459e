/* The JSON clients that follow the radios. Each change is encoded once for all of them. */
#pragma once

#include "daemon/net/session.h"

struct subscribers;

struct subscribers *subscribers_create(struct station *station);
void subscribers_destroy(struct subscribers *subscribers);

/* One session following one radio. */
struct subscription {
    struct subscription *next, **link; /* among all */
    struct subscription *sibling;      /* among the session's own */
    struct subscription **own;         /* the head of those */
    struct session *session;
    struct radio *radio;
    bool behind; /* it has missed a change, and is owed the present state */
};

/* `own` is the session's list. A new subscription starts behind. */
void subscriptions_add(struct subscribers *subscribers, struct subscription **own,
                       struct session *session, struct radio *radio);
/* With NULL, all of them. */
void subscriptions_remove(struct subscription **own, const struct radio *radio);

/* A client that reads slowly skips changes. This sends it the newest, if it has room now. */
void subscriptions_catch_up(struct subscription *own);

/* Sends the session's news, if it follows any radio. */
void subscriptions_tell_news(const struct subscription *own, struct session *session);

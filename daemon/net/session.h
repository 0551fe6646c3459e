/* One client's conversation, whatever its protocol and whatever carries it. It takes turns fairly,
 * and stops reading from a client that does not read. It has no I/O of its own. */
#pragma once

#include "daemon/station/station.h"

/* What carries the bytes. None of these calls back into the session. */
struct transport {
    void (*send)(struct transport *transport, const char *bytes, size_t count);
    /* How much has been sent that the kernel has not taken yet. */
    size_t (*backlog)(struct transport *transport);
    void (*want_input)(struct transport *transport, bool wanted);
    /* While the client owns a transmitter, its loss must be noticed within seconds. */
    void (*watch_closely)(struct transport *transport, bool closely);
    /* Delivers what was sent, closes, and destroys the session later. */
    void (*close)(struct transport *transport);
};

struct member;
struct session;

struct session_ops {
    bool speaks_http; /* otherwise a client that opens with HTTP is closed */
    /* Serves what starts `input`, and returns how many bytes that used: 0 if more are needed. */
    size_t (*serve)(struct session *session, const char *input, size_t length);
    /* True while it can take no more requests. May be NULL. */
    bool (*is_full)(const struct session *session);
    /* Adds to the output whatever has become due. May be NULL. */
    void (*catch_up)(struct session *session);
    /* The client will send no more. May be NULL. */
    void (*departed)(struct session *session);
    /* True while a reply is still to come. */
    bool (*owes_reply)(const struct session *session);
    /* Cancels its tickets and frees it. */
    void (*destroy)(struct session *session);
};

enum session_phase {
    SESSION_NEW, /* too little has come to tell that it is no web browser */
    SESSION_OPEN,
    SESSION_DEPARTED, /* only replies are left to send */
    SESSION_CLOSED,
};

/* What a client that subscribes has yet to be told. */
enum news { NEWS_CLIENTS = 1 << 0, NEWS_RIGHTS = 1 << 1 };

/* The first member of each protocol's own session. */
struct session {
    const struct session_ops *ops;
    struct transport *transport;
    struct station *station;
    struct radio *radio; /* where the protocol serves only one */
    struct client client;
    struct member *member; /* its place on the roll of access, once admitted */
    enum session_phase phase;
    unsigned news;
    bool input_ended;
    bool goodbye_waits; /* behind requests that have yet to run, so the end of input is no loss */
    bool expelled;      /* its transport need not wait for it to take its last replies */
    struct text input, output;
    struct timer turn;
};

/* For transports. */
void session_feed(struct session *session, const char *bytes, size_t count);
void session_end_input(struct session *session);
void session_destroy(struct session *session);

/* For both: asks for another turn, because there is output, or room for it, or room for input. */
void session_wake(struct session *session);

/* For access. */
void session_tell(struct session *session, enum news news);
void session_expel(struct session *session);

/* For protocols. */
/* Fails for a client that may not even view any radio. */
bool session_check_has_rights(const struct session *session, struct outcome *outcome);
void session_init(struct session *session, const struct session_ops *ops,
                  struct transport *transport, struct station *station, const char *name);
bool session_is_congested(const struct session *session);
/* Takes no more input, and closes once the replies are out. */
void session_depart(struct session *session, enum departure departure);

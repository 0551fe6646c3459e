/* HTTP: who may ask, and the panel's files. Each call returns false to close the connection. */
#pragma once

#include "daemon/net/web/visitor.h"

struct panel_file {
    const char *name; /* NULL ends the table */
    const char *etag; /* with its quotes */
    const char *contents;
};

extern const struct panel_file panel_files[];

bool pages_serve(struct visitor *visitor, const char *path);

/* The socket has room. */
bool pages_continue(struct visitor *visitor);

/* Sends the refusal itself. */
bool pages_allow_upgrade(struct visitor *visitor, const char *protocol);

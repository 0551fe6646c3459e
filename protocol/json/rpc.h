/* JSON-RPC 2.0, one object a line: a line to a request, and the frames round replies. */
#pragma once

#include "protocol/json/methods.h"

#define RPC_LINE_MAX (4 * 1024 * 1024)
#define RPC_ID_SIZE 160

/* As JSON. Empty for a notification, which gets no reply. */
struct rpc_id {
    char json[RPC_ID_SIZE];
};

struct rpc_request {
    cJSON *root;
    struct rpc_id id;
    const struct method *method;
    const cJSON *params;
    const char *radio; /* NULL if left out */
    void *scratch;
};

/* Checks all that does not depend on the radio. Even on failure, `id` is fit for the reply and the
 * request must be released. */
bool rpc_parse(const char *line, size_t length, struct rpc_request *request,
               struct outcome *outcome);
void rpc_release(struct rpc_request *request);

/* The command may point into the request. */
bool rpc_command(struct rpc_request *request, const struct caps *caps, struct command *command,
                 struct outcome *outcome);

/* After an open, add the member "result" or "params", and then call rpc_close. */
void rpc_open_reply(struct text *out, const struct rpc_id *id);
void rpc_open_notification(struct text *out, const char *method);
void rpc_close(struct text *out);

void rpc_error(struct text *out, const struct rpc_id *id, const struct outcome *outcome);

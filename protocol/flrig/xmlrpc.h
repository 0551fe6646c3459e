/* XML-RPC in the dialect of flrig's clients: calls with at most one plain argument, and replies
 * that Hamlib's reader can follow. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define XMLRPC_TEXT_MAX 255 /* bytes of a name or an argument */

struct xmlrpc_call {
    char method[XMLRPC_TEXT_MAX + 1];
    bool has_argument;
    char argument[XMLRPC_TEXT_MAX + 1]; /* as text, whatever its type */
    char client_id[64];
};

bool xmlrpc_read(const char *xml, size_t length, struct xmlrpc_call *call, struct outcome *outcome);

/* Each adds one value, or an end of one. */
void xmlrpc_string(struct text *out, const char *format, ...) PRINTF_LIKE(2);
void xmlrpc_int(struct text *out, int number);
void xmlrpc_open_array(struct text *out);
void xmlrpc_close_array(struct text *out);

/* Each adds a whole document. With no value, the result is an empty string. */
void xmlrpc_result(struct text *out, const struct text *value);
void xmlrpc_fault(struct text *out, const struct outcome *failure);

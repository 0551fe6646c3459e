/* As much of HTTP/1.1 as XML-RPC needs: a POST with a length. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define HTTP_HEAD_MAX 8192
#define HTTP_BODY_MAX 8192
#define HTTP_CONTINUE "HTTP/1.1 100 Continue\r\n\r\n"

enum http_result {
    HTTP_INCOMPLETE,
    HTTP_AWAITS_CONTINUE, /* the head is good, and the client wants to hear so */
    HTTP_REQUEST,
    HTTP_REFUSED, /* nothing after it can be read */
};

struct http_request {
    size_t size;      /* of all of it */
    const char *body; /* within the input */
    size_t body_length;
    char agent[96];
    bool closes; /* the client wants the connection closed after the reply */
    struct outcome refusal;
};

/* Reads the request that starts `input`, and refuses one that a web page could have sent. `hosts`
 * lists the public DNS names that this computer may be called by, with spaces or commas between. */
enum http_result http_scan(const char *input, size_t length, const char *hosts,
                           struct http_request *request);

void http_write_reply(struct text *out, const struct text *xml, bool closes);
void http_write_refusal(struct text *out, const struct outcome *refusal);

/* Where reports go, as the owner writes it. */
#pragma once

#include "protocol/outcome.h"

#define ENDPOINT_HOST_SIZE 254
#define ENDPOINTS_MAX 8

struct endpoint {
    char host[ENDPOINT_HOST_SIZE]; /* an IPv6 address has no brackets */
    int port;
};

struct endpoints {
    size_t count;
    struct endpoint each[ENDPOINTS_MAX];
};

struct url {
    bool encrypted;
    struct endpoint server;
    char authority[ENDPOINT_HOST_SIZE + 8]; /* for the Host header */
    char path[544];                         /* with no slash at its end, so it may be empty */
};

/* HOST, HOST:PORT or [IPV6]:PORT, apart by spaces or commas. "" and "off" are none. */
bool endpoints_parse(const char *text, int usual_port, struct endpoints *list,
                     struct outcome *outcome);
bool endpoints_include(const struct endpoints *list, const struct endpoint *endpoint);

/* http or https. A refusal never quotes the text, which may hold a secret. */
bool url_parse(const char *text, struct url *url, struct outcome *outcome);

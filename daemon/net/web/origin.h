/* Keeps other web sites away from the daemon, by the Host and Origin that browsers add. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define HOST_NAME_SIZE 256

/* The name or address in a Host header, in lower case, with no port, brackets or final dot. False
 * if the header is malformed. */
bool host_header_name(const char *header, char name[HOST_NAME_SIZE]);

/* A site can point its own name at this computer (DNS rebinding), so only these pass: addresses,
 * localhost, `own_name` alone or with .local, and the words of `further_names`. */
bool host_is_known(const char *name, const char *own_name, const char *further_names);

/* Adds "https://HOST/" if `request` is a browser's plain request for the panel. */
bool secure_url_for(const char *request, struct text *url);

/* Whether the page that makes a request came from `host`, the whole Host header. */
bool origin_is_own(const char *origin, const char *host, bool encrypted);

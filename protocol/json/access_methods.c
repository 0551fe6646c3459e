/* The methods about the connection itself, and about who else may connect. */
#include "protocol/json/methods.h"

/* These make no command, so whoever serves them reads their parameters. */
static const struct param_type string = { "{\"type\":\"string\"}", NULL };
static const struct param_type number = { "{\"type\":\"number\"}", NULL };

// clang-format off
#define ACCESS(verb) .action = ACTION_ACCESS, .scope = SCOPE_STATION, .access = (verb)

const struct method access_methods[] = {
    { .name = "login", ACCESS(ACCESS_LOGIN),
      .params = { PARAM("token", string, REQUIRED, "The secret that create_token gave.") },
      .help = "Add a token's rights to those of this address. Later requests wait for the answer.",
      .result = "As for whoami." },

    { .name = "whoami", ACCESS(ACCESS_WHOAMI),
      .help = "Ask what this connection may do.",
      .result = "`name`, `token` (its name, or null) and `rights`, with an array for each radio that it may view." },

    { .name = "heartbeat", ACCESS(ACCESS_HEARTBEAT),
      .params = { PARAM("seconds", number, REQUIRED, "From 0.5 to 60; 0 ends it."),
                  PARAM("close_after", number, OPTIONAL, "From 0.5 to 60: after this long a silence, also close the connection, so that no request is run late.") },
      .help = "From now on, end this connection's transmission or Morse if it sends no request for that long.",
      .result = "An empty object." },

    { .name = "list_clients", ACCESS(ACCESS_LIST_CLIENTS),
      .help = "List who is connected. Subscribers get a `clients` notification when that changes.",
      .result = "An array, oldest first, with `name`, `token`, `since` (seconds since 1970) and `transmitting`." },

    { .name = "create_token", ACCESS(ACCESS_CREATE_TOKEN),
      .params = { PARAM("name", string, REQUIRED, "Up to 31 letters, digits, '-', '_' and '.'."),
                  PARAM("rights", string, REQUIRED, "As in the configuration: `view hf:tune,transmit`.") },
      .help = "Make a token. It is answered once its hash is on disk.",
      .result = "`name`, `rights`, `secret` (shown only now) and `stored` (false without a state_dir)." },

    { .name = "list_tokens", ACCESS(ACCESS_LIST_TOKENS),
      .help = "List the tokens.",
      .result = "An array with `name`, `rights`, `created` (seconds since 1970) and `connections`." },

    { .name = "revoke_token", ACCESS(ACCESS_REVOKE_TOKEN),
      .params = { PARAM("name", string, REQUIRED, "The token's name.") },
      .help = "Delete a token, and end its connections and whatever it is transmitting.",
      .result = "An empty object." },

    { 0 },
};
// clang-format on

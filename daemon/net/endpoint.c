#include "daemon/net/endpoint.h"

#include <string.h>
#include <uv.h>

static struct endpoint endpoint_at(const struct config *config, size_t index, int port)
{
    struct endpoint endpoint = { .port = port };

    string_copy(endpoint.address, sizeof endpoint.address, config->listen[index]);
    /* "::" alone takes IPv4 too; beside other addresses it must leave those free. */
    endpoint.only_ipv6 = strcmp(endpoint.address, "::") == 0 && config->listen_count > 1;
    return endpoint;
}

bool endpoint_equal(const struct endpoint *a, const struct endpoint *b)
{
    return a->port == b->port && a->only_ipv6 == b->only_ipv6 &&
           strcmp(a->address, b->address) == 0;
}

bool endpoint_is_wanted(const struct endpoint *endpoint, const struct config *config, int port)
{
    for (size_t i = 0; i < config->listen_count; i++) {
        struct endpoint wanted = endpoint_at(config, i, port);

        if (endpoint_equal(endpoint, &wanted))
            return true;
    }
    return false;
}

int endpoint_resolve(const struct endpoint *endpoint, struct sockaddr_storage *where)
{
    *where = (struct sockaddr_storage){ 0 };
    return strchr(endpoint->address, ':')
               ? uv_ip6_addr(endpoint->address, endpoint->port, (struct sockaddr_in6 *)where)
               : uv_ip4_addr(endpoint->address, endpoint->port, (struct sockaddr_in *)where);
}

static bool explain(const struct port_request *request, const char *address, int error,
                    struct outcome *outcome)
{
    char advice[128] = "check that \"listen\" names an address of this computer";

    if (error == UV_EADDRINUSE)
        string_format(advice, sizeof advice,
                      "stop the program that has it (%s?), or choose another port", request->rival);
    else if (error == UV_EACCES)
        string_copy(advice, sizeof advice, "choose a port above 1023");
    return outcome_fail(outcome, REASON_INVALID, "cannot listen on %s port %d (%s): %s; %s",
                        address, request->port, request->key, uv_strerror(error), advice);
}

bool endpoints_open(const struct config *config, const struct port_request *request,
                    struct outcome *outcome)
{
    for (size_t i = 0; i < config->listen_count && request->port != 0; i++) {
        struct endpoint endpoint = endpoint_at(config, i, request->port);
        int error = request->listen(request->context, &endpoint);
        bool ipv6_is_off = strcmp(endpoint.address, "::1") == 0 && config->listen_count > 1 &&
                           (error == UV_EADDRNOTAVAIL || error == UV_EAFNOSUPPORT);

        if (error && !ipv6_is_off)
            return explain(request, endpoint.address, error, outcome);
    }
    return true;
}

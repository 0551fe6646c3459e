#include "daemon/net/binding.h"

#include <string.h>
#include <uv.h>

static struct binding binding_at(const struct config *config, size_t index, int port)
{
    struct binding binding = { .port = port };

    string_copy(binding.address, sizeof binding.address, config->listen[index]);
    /* "::" alone takes IPv4 too; beside other addresses it must leave those free. */
    binding.only_ipv6 = strcmp(binding.address, "::") == 0 && config->listen_count > 1;
    return binding;
}

bool binding_equal(const struct binding *a, const struct binding *b)
{
    return a->port == b->port && a->only_ipv6 == b->only_ipv6 &&
           strcmp(a->address, b->address) == 0;
}

bool binding_is_wanted(const struct binding *binding, const struct config *config, int port)
{
    for (size_t i = 0; i < config->listen_count; i++) {
        struct binding wanted = binding_at(config, i, port);

        if (binding_equal(binding, &wanted))
            return true;
    }
    return false;
}

int binding_resolve(const struct binding *binding, struct sockaddr_storage *where)
{
    *where = (struct sockaddr_storage){ 0 };
    return strchr(binding->address, ':')
               ? uv_ip6_addr(binding->address, binding->port, (struct sockaddr_in6 *)where)
               : uv_ip4_addr(binding->address, binding->port, (struct sockaddr_in *)where);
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

bool bindings_open(const struct config *config, const struct port_request *request,
                   struct outcome *outcome)
{
    for (size_t i = 0; i < config->listen_count && request->port != 0; i++) {
        struct binding binding = binding_at(config, i, request->port);
        int error = request->listen(request->context, &binding);
        bool ipv6_is_off = strcmp(binding.address, "::1") == 0 && config->listen_count > 1 &&
                           (error == UV_EADDRNOTAVAIL || error == UV_EAFNOSUPPORT);

        if (error && !ipv6_is_off)
            return explain(request, binding.address, error, outcome);
    }
    return true;
}

#include "protocol/reports/endpoint.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define NAME_CHARACTERS DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-._"
#define PATH_CHARACTERS NAME_CHARACTERS "/~%!$&'()*+,;=:@"
#define SEPARATORS " \t,"
#define PATH_LENGTH_MAX 511

/* Resolvers would take "192.168.1" for 192.168.0.1, and "12060" for an address too. */
static bool is_host(const char *host, bool is_ipv6)
{
    struct in6_addr scratch;

    if (is_ipv6)
        return inet_pton(AF_INET6, host, &scratch) == 1;
    if (host[strspn(host, DIGITS ".")] == '\0')
        return inet_pton(AF_INET, host, &scratch) == 1;
    return host[strspn(host, NAME_CHARACTERS)] == '\0';
}

static bool read_port(const char *digits, int *port)
{
    if (strlen(digits) > 5 || digits[strspn(digits, DIGITS)] != '\0')
        return false;
    *port = (int)strtol(digits, NULL, 10);
    return *port >= 1 && *port <= 65535;
}

static bool read_endpoint(const char *text, size_t length, int usual_port,
                          struct endpoint *endpoint)
{
    char word[ENDPOINT_HOST_SIZE];
    char *host = word;

    if (length >= sizeof word)
        return false;
    memcpy(word, text, length);
    word[length] = '\0';
    char *port = strchr(word, ':');
    bool is_ipv6 = port && strchr(port + 1, ':');

    if (word[0] == '[') {
        char *end = strchr(++host, ']');

        if (!end || (end[1] != '\0' && end[1] != ':'))
            return false;
        *end = '\0';
        port = end[1] ? end + 1 : NULL;
        is_ipv6 = true;
    } else if (is_ipv6) {
        port = NULL;
    }
    if (port)
        *port++ = '\0';
    string_copy(endpoint->host, sizeof endpoint->host, host);
    endpoint->port = usual_port;
    return is_host(host, is_ipv6) && (!port || read_port(port, &endpoint->port));
}

bool endpoints_include(const struct endpoints *list, const struct endpoint *endpoint)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->each[i].port == endpoint->port &&
            strcasecmp(list->each[i].host, endpoint->host) == 0)
            return true;
    }
    return false;
}

bool endpoints_parse(const char *text, int usual_port, struct endpoints *list,
                     struct outcome *outcome)
{
    list->count = 0;
    if (strcasecmp(text, "off") == 0)
        return true;
    while (*(text += strspn(text, SEPARATORS))) {
        size_t length = strcspn(text, SEPARATORS);
        struct endpoint endpoint;

        if (!read_endpoint(text, length, usual_port, &endpoint))
            return outcome_fail(outcome, REASON_INVALID,
                                "\"%.*s\" is no destination: write HOST, HOST:PORT or [IPV6]:PORT, "
                                "with a port from 1 to 65535",
                                length > 60 ? 60 : (int)length, text);
        text += length;
        if (endpoints_include(list, &endpoint))
            continue;
        if (list->count == ENDPOINTS_MAX)
            return outcome_fail(
                outcome, REASON_LIMIT,
                "it takes at most %d destinations; a broadcast address reaches more",
                ENDPOINTS_MAX);
        list->each[list->count++] = endpoint;
    }
    return true;
}

bool url_parse(const char *text, struct url *url, struct outcome *outcome)
{
    url->encrypted = strncasecmp(text, "https://", strlen("https://")) == 0;
    if (!url->encrypted && strncasecmp(text, "http://", strlen("http://")) != 0)
        return outcome_fail(outcome, REASON_INVALID, "it must start with https:// or http://");
    const char *authority = strchr(text, '/') + 2;
    size_t length = strcspn(authority, "/");
    const char *path = authority + length;
    size_t path_length = strlen(path);

    if (memchr(authority, '@', length) || strpbrk(authority, "?#"))
        return outcome_fail(outcome, REASON_INVALID, "it takes no user, password, ? or #");
    if (!read_endpoint(authority, length, url->encrypted ? 443 : 80, &url->server) ||
        (strchr(url->server.host, ':') && authority[0] != '['))
        return outcome_fail(outcome, REASON_INVALID,
                            "its server must be HOST, HOST:PORT or [IPV6]:PORT, in ASCII, with a "
                            "port from 1 to 65535");
    if (path_length > PATH_LENGTH_MAX || strspn(path, PATH_CHARACTERS) != path_length)
        return outcome_fail(outcome, REASON_INVALID,
                            "its path takes at most %d ASCII characters; write a space as %%20",
                            PATH_LENGTH_MAX);
    while (path_length > 0 && path[path_length - 1] == '/')
        path_length--;
    string_format(url->authority, sizeof url->authority, "%.*s", (int)length, authority);
    string_format(url->path, sizeof url->path, "%.*s", (int)path_length, path);
    return true;
}

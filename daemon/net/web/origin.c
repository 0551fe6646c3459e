#include "daemon/net/web/origin.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/web_keys.h"

static bool is_address(int family, const char *name)
{
    struct in6_addr ignored;

    return inet_pton(family, name, &ignored) == 1;
}

static bool is_port_or_nothing(const char *rest)
{
    size_t digits = *rest == ':' ? strspn(rest + 1, "0123456789") : 0;

    return *rest == '\0' || (digits >= 1 && digits <= 5 && rest[1 + digits] == '\0');
}

bool host_header_name(const char *header, char name[HOST_NAME_SIZE])
{
    bool bracketed = header[0] == '[';
    const char *start = header + bracketed;
    size_t length = bracketed ? strcspn(start, "]") : strspn(start, HOST_NAME_CHARACTERS);

    if (length == 0 || length >= HOST_NAME_SIZE || (bracketed && start[length] != ']') ||
        !is_port_or_nothing(start + length + bracketed))
        return false;
    length -= !bracketed && start[length - 1] == '.';
    for (size_t i = 0; i < length; i++)
        name[i] = (char)tolower((unsigned char)start[i]);
    name[length] = '\0';
    return bracketed ? is_address(AF_INET6, name) : length > 0;
}

static bool is_among(const char *name, const char *words)
{
    while (*(words += strspn(words, HOST_NAME_SEPARATORS))) {
        size_t length = strcspn(words, HOST_NAME_SEPARATORS);
        size_t without_dot = length - (words[length - 1] == '.');

        if (without_dot == strlen(name) && strncasecmp(name, words, without_dot) == 0)
            return true;
        words += length;
    }
    return false;
}

bool host_is_known(const char *name, const char *own_name, const char *further_names)
{
    char usual[3 * HOST_NAME_SIZE];

    string_format(usual, sizeof usual, "localhost %s %.*s.local", own_name,
                  (int)strcspn(own_name, "."), own_name);
    return is_address(AF_INET, name) || is_address(AF_INET6, name) || is_among(name, usual) ||
           is_among(name, further_names);
}

bool secure_url_for(const char *request, struct text *url)
{
    static const char opening[] = "GET / HTTP/1.", header[] = "\r\nhost:";
    const char *value = strcasestr(request, header);
    char host[HOST_NAME_SIZE], name[HOST_NAME_SIZE];

    if (strncmp(request, opening, strlen(opening)) != 0 || !value)
        return false;
    value += strlen(header);
    value += strspn(value, " \t");
    size_t length = strcspn(value, "\r");

    if (length >= sizeof host || value[length] == '\0')
        return false;
    string_format(host, sizeof host, "%.*s", (int)length, value);
    if (!host_header_name(host, name))
        return false;
    text_printf(url, "https://%s/", host);
    return true;
}

static bool is_url_of(const char *origin, const char *scheme, const char *host)
{
    size_t length = strlen(scheme);

    return strncasecmp(origin, scheme, length) == 0 && strcasecmp(origin + length, host) == 0;
}

bool origin_is_own(const char *origin, const char *host, bool encrypted)
{
    /* https over a plain connection is a proxy that ends the TLS. */
    return is_url_of(origin, "https://", host) ||
           (!encrypted && is_url_of(origin, "http://", host));
}

#include "clients/shackctl/remote/target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_HOST "localhost"
#define JSON_PORT "4530"
#define WEB_PORT "8530"
#define WHITE_SPACE " \t\r\n"

/* The panel's address, as a browser shows it, works too. */
static const struct {
    const char *prefix;
    enum scheme scheme;
} prefixes[] = {
    { "ws://", SCHEME_WS },     { "wss://", SCHEME_WSS }, { "http://", SCHEME_WS },
    { "https://", SCHEME_WSS }, { "", SCHEME_TCP },
};

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    long number = strtol(text, NULL, 10);

    return text[digits] == '\0' && digits <= 5 && number >= 1 && number <= UINT16_MAX;
}

static bool is_one_word(const char *text)
{
    while (isgraph((unsigned char)*text))
        text++;
    return *text == '\0';
}

static bool split_address(const char *address, struct target *target)
{
    bool bracketed = address[0] == '[';
    bool bare_ipv6 = strchr(address, ':') != strrchr(address, ':');
    const char *host = address + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : bare_ipv6 ? "" : ":");

    if (length >= sizeof target->host || (bracketed && host[length] != ']') ||
        strcspn(host, "[]") < length || strpbrk(address, "/@") || !is_one_word(address))
        return false;
    const char *rest = host + length + bracketed;
    const char *usual_port = target->scheme == SCHEME_TCP ? JSON_PORT : WEB_PORT;

    if (*rest != '\0' && (*rest != ':' || !is_port(rest + 1)))
        return false;
    string_format(target->host, sizeof target->host, "%.*s", (int)length, host);
    if (length == 0)
        string_copy(target->host, sizeof target->host, DEFAULT_HOST);
    string_copy(target->port, sizeof target->port, *rest ? rest + 1 : usual_port);
    string_format(target->authority, sizeof target->authority,
                  strchr(target->host, ':') ? "[%s]:%s" : "%s:%s", target->host, target->port);
    /* A lone number is a port with its colon forgotten, not a host. */
    return !is_port(target->host);
}

bool target_parse(const char *address, struct target *target, struct outcome *outcome)
{
    static const char *const spellings[] = { "", "ws://", "wss://" };
    char bare[2 * sizeof target->host];
    size_t i = 0;

    while (strncasecmp(address, prefixes[i].prefix, strlen(prefixes[i].prefix)) != 0)
        i++;
    *target = (struct target){ .scheme = prefixes[i].scheme };
    string_copy(bare, sizeof bare, address + strlen(prefixes[i].prefix));
    char *path = strchr(bare, '/');

    if (path && target->scheme != SCHEME_TCP && (path[1] == '\0' || strcmp(path, "/ws") == 0))
        *path = '\0';
    if (!split_address(bare, target))
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.80s\" is not an address: write HOST, HOST:PORT, [::1]:PORT or "
                            "wss://HOST:PORT",
                            address);
    string_format(target->name, sizeof target->name, "%s%s", spellings[target->scheme],
                  target->authority);
    return true;
}

bool target_set_fingerprint(struct target *target, const char *text, struct outcome *outcome)
{
    const char *at = strncasecmp(text, "SHA256:", 7) == 0 ? text + 7 : text;
    char spelt[FINGERPRINT_SIZE] = "";
    size_t length = 0;

    for (; *(at += strspn(at, ": ")) && isxdigit((unsigned char)*at) && length < sizeof spelt - 1;
         at++) {
        if (length % 3 == 2)
            spelt[length++] = ':';
        spelt[length++] = (char)toupper((unsigned char)*at);
    }
    if (*at != '\0' || length != sizeof spelt - 1)
        return outcome_fail(outcome, REASON_INVALID,
                            "a fingerprint is the 64 hex digits of a SHA-256, as shackctl "
                            "fingerprint prints them");
    string_copy(target->fingerprint, sizeof target->fingerprint, spelt);
    return true;
}

bool target_set_token(struct target *target, const char *text, const char *source,
                      struct outcome *outcome)
{
    const char *start = text + strspn(text, WHITE_SPACE);
    size_t length = 0;

    while (isgraph((unsigned char)start[length]))
        length++;
    if (length == 0 || length >= SECRET_SIZE ||
        start[length + strspn(start + length, WHITE_SPACE)] != '\0')
        return outcome_fail(outcome, REASON_INVALID,
                            "%s must hold one token and nothing else, of at most %d characters",
                            source, SECRET_SIZE - 1);
    string_format(target->token, sizeof target->token, "%.*s", (int)length, start);
    return true;
}

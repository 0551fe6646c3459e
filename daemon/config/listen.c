#include "daemon/config/listen.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " ,"

/* Gives its shortest form, so that equal addresses compare equal. */
static bool parse_address(const char *word, char address[ADDRESS_SIZE])
{
    size_t length = strlen(word);
    bool bracketed = word[0] == '[' && word[length - 1] == ']';
    int family = strchr(word, ':') ? AF_INET6 : AF_INET;
    char bare[ADDRESS_SIZE];
    struct in6_addr bytes;

    string_format(bare, sizeof bare, "%.*s", (int)length - 2 * bracketed, word + bracketed);
    return inet_pton(family, bare, &bytes) == 1 && inet_ntop(family, &bytes, address, ADDRESS_SIZE);
}

static bool add_address(struct reading *reading, int line, const char *word, struct config *config)
{
    char address[ADDRESS_SIZE];

    if (!parse_address(word, address))
        return mistake(reading, line,
                       "listen takes localhost or numeric addresses such as 127.0.0.1, with no "
                       "port, not \"%s\"",
                       word);
    for (size_t i = 0; i < config->listen_count; i++) {
        if (strcmp(config->listen[i], address) == 0)
            return true;
    }
    if (config->listen_count == LISTEN_MAX)
        return mistake(reading, line, "listen takes at most %d addresses", LISTEN_MAX);
    string_copy(config->listen[config->listen_count++], ADDRESS_SIZE, address);
    return true;
}

static bool add_word(struct reading *reading, int line, const char *word, struct config *config)
{
    if (strcasecmp(word, "localhost") != 0)
        return add_address(reading, line, word, config);
    return add_address(reading, line, "127.0.0.1", config) &&
           add_address(reading, line, "::1", config);
}

bool listen_read(struct reading *reading, const struct entry *entry, struct config *config)
{
    const char *at = entry ? entry->value : "localhost";
    int line = entry ? entry->line : 1;

    while (*(at += strspn(at, SEPARATORS))) {
        size_t length = strcspn(at, SEPARATORS);
        char word[ADDRESS_SIZE];

        string_format(word, sizeof word, "%.*s", (int)length, at);
        if (!add_word(reading, line, word, config))
            return false;
        at += length;
    }
    return config->listen_count > 0 ||
           mistake(reading, line, "listen has no value: write localhost, or a numeric address");
}

bool listen_check_rules(struct reading *reading, int line, const struct config *config)
{
    if (access_rules_reach_beyond_loopback(&config->access))
        return true;
    for (size_t i = 0; i < config->listen_count; i++) {
        struct address_range address;
        struct outcome ignored;

        if (!address_range_parse(config->listen[i], &address, &ignored) ||
            !address_range_is_loopback(&address))
            return mistake(reading, line,
                           "other computers can reach %s, and no rule says what they may do: add "
                           "a section [access lan] with from = 192.168.1.0/24 and rights = view, "
                           "or, for tokens only, [access tokens] with from = any",
                           config->listen[i]);
    }
    return true;
}

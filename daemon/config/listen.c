#include "daemon/config/listen.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " ,"

struct address {
    char text[ADDRESS_SIZE]; /* in its shortest form, so that equal addresses compare equal */
    bool loopback;
};

static bool parse_address(const char *word, struct address *address)
{
    size_t length = strlen(word);
    bool bracketed = word[0] == '[' && word[length - 1] == ']';
    char bare[ADDRESS_SIZE];
    struct in_addr four;
    struct in6_addr six;

    string_format(bare, sizeof bare, "%.*s", (int)length - 2 * bracketed, word + bracketed);
    if (inet_pton(AF_INET, bare, &four) == 1) {
        address->loopback = ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
        return inet_ntop(AF_INET, &four, address->text, sizeof address->text) != NULL;
    }
    if (inet_pton(AF_INET6, bare, &six) == 1) {
        address->loopback = IN6_IS_ADDR_LOOPBACK(&six);
        return inet_ntop(AF_INET6, &six, address->text, sizeof address->text) != NULL;
    }
    return false;
}

static bool add_address(struct reading *reading, int line, const char *word, struct config *config)
{
    struct address address;

    if (!parse_address(word, &address))
        return mistake(reading, line,
                       "listen takes localhost or numeric addresses such as 127.0.0.1, with no "
                       "port, not \"%s\"",
                       word);
    if (!address.loopback && !config->allow_remote)
        return mistake(reading, line,
                       "anyone who can reach %s could key your transmitter, because shackd has no "
                       "access control: keep listen = localhost and use an SSH tunnel, or add "
                       "allow_remote = yes if you trust that whole network",
                       address.text);
    for (size_t i = 0; i < config->listen_count; i++) {
        if (strcmp(config->listen[i], address.text) == 0)
            return true;
    }
    if (config->listen_count == LISTEN_MAX)
        return mistake(reading, line, "listen takes at most %d addresses", LISTEN_MAX);
    string_copy(config->listen[config->listen_count++], ADDRESS_SIZE, address.text);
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

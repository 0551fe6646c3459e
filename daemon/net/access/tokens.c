#include "daemon/net/access/tokens.h"

#include <errno.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/random.h>

#include "daemon/net/access/token_file.h"
#include "daemon/station/kept_file.h"

#define SECRET_PREFIX "shackd_"
#define SECRET_BYTES 20

struct tokens {
    struct token_list list;
    struct token_list revoked; /* those that the file may still hold */
    struct kept_file file;
    uint64_t changes;
    uint64_t saving;     /* the newest change in the save that is under way, or 0 */
    uint64_t settled;    /* the same, of the last save that ended */
    tokens_saved *saved; /* NULL once it is destroyed */
    void *context;
};

static bool read_file(void *context, const struct text *contents, struct outcome *outcome)
{
    return token_file_read(contents, context, outcome);
}

struct tokens *tokens_create(struct disk *disk, tokens_saved *saved, void *context)
{
    struct tokens *tokens = must_alloc(sizeof *tokens);

    tokens->saved = saved;
    tokens->context = context;
    kept_file_open(&tokens->file, disk, "access", "tokens", read_file, &tokens->list);
    return tokens;
}

void tokens_destroy(struct tokens *tokens)
{
    tokens->saved = NULL;
    if (tokens->saving)
        return;
    free(tokens->list.tokens);
    free(tokens->revoked.tokens);
    free(tokens);
}

/* Looking */

struct token_hash token_hash_of(const char *secret)
{
    struct token_hash hash;

    /* It fails only for want of memory, and must not leave a hash that could match. */
    if (!SHA256((const unsigned char *)secret, strlen(secret), hash.bytes))
        abort();
    return hash;
}

const struct token *tokens_at(const struct tokens *tokens, size_t index)
{
    return index < tokens->list.count ? &tokens->list.tokens[index] : NULL;
}

static const struct token *find(const struct token_list *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcasecmp(list->tokens[i].name, name) == 0)
            return &list->tokens[i];
    }
    return NULL;
}

const struct token *tokens_named(const struct tokens *tokens, const char *name)
{
    return find(&tokens->list, name);
}

const struct token *tokens_match(const struct tokens *tokens, const struct token_hash *hash)
{
    const struct token *match = NULL;

    for (size_t i = 0; i < tokens->list.count; i++) {
        if (CRYPTO_memcmp(&tokens->list.tokens[i].hash, hash, sizeof *hash) == 0)
            match = &tokens->list.tokens[i];
    }
    return match;
}

uint64_t tokens_last_change(const struct tokens *tokens)
{
    return tokens->file.disk ? tokens->changes : 0;
}

/* Changing */

static struct token *grow(struct token_list *list)
{
    list->tokens = must_realloc(list->tokens, (list->count + 1) * sizeof *list->tokens);
    return &list->tokens[list->count++];
}

static void drop(struct token_list *list, size_t index)
{
    list->count--;
    memmove(&list->tokens[index], &list->tokens[index + 1],
            (list->count - index) * sizeof *list->tokens);
}

static disk_saved on_saved;

static void save(struct tokens *tokens)
{
    struct text contents = { 0 };

    if (!tokens->file.disk || tokens->saving || tokens->settled == tokens->changes)
        return;
    tokens->saving = tokens->changes;
    token_file_write(&tokens->list, &contents);
    kept_file_save(&tokens->file, &contents, on_saved, tokens);
    text_free(&contents);
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct tokens *tokens = context;

    for (size_t i = tokens->list.count; outcome->reason != REASON_OK && i-- > 0;) {
        uint64_t change = tokens->list.tokens[i].change;

        if (change > tokens->settled && change <= tokens->saving)
            drop(&tokens->list, i);
    }
    tokens->settled = tokens->saving;
    tokens->saving = 0;
    if (outcome->reason == REASON_OK && tokens->settled == tokens->changes)
        tokens->revoked.count = 0;
    save(tokens);
    if (tokens->saved)
        tokens->saved(tokens->context, tokens->settled, outcome);
    else
        tokens_destroy(tokens);
}

static bool make_secret(char secret[TOKEN_SECRET_SIZE], struct outcome *outcome)
{
    unsigned char bytes[SECRET_BYTES];

    if (getrandom(bytes, sizeof bytes, GRND_NONBLOCK) != (ssize_t)sizeof bytes)
        return outcome_fail(outcome, REASON_BUSY, "there are no random numbers yet (%s); try again",
                            strerror(errno));
    string_copy(secret, TOKEN_SECRET_SIZE, SECRET_PREFIX);
    hex_spell(bytes, sizeof bytes, secret + strlen(SECRET_PREFIX));
    return true;
}

bool tokens_add(struct tokens *tokens, const char *name, const struct grant *grant, int64_t now,
                char secret[TOKEN_SECRET_SIZE], struct outcome *outcome)
{
    struct token_list *list = &tokens->list;

    if (tokens_named(tokens, name))
        return outcome_fail(outcome, REASON_INVALID,
                            "there is a token called %s already; revoke it, or choose another name",
                            name);
    if (list->count == TOKENS_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "there may be at most %d tokens; revoke one",
                            TOKENS_MAX);
    if (!token_name_check(name, outcome) || !kept_file_check_writable(&tokens->file, outcome) ||
        !make_secret(secret, outcome))
        return false;
    struct token *token = grow(list);

    *token = (struct token){
        .hash = token_hash_of(secret), .grant = *grant, .created = now, .change = ++tokens->changes
    };
    string_copy(token->name, sizeof token->name, name);
    save(tokens);
    return true;
}

bool tokens_remove(struct tokens *tokens, const char *name, struct outcome *outcome)
{
    const struct token *token = tokens_named(tokens, name);

    /* After a failed save, asking again must be a way to try again. */
    if (!token && !find(&tokens->revoked, name))
        return outcome_fail(outcome, REASON_INVALID, "no token is called \"%.*s\"",
                            TOKEN_NAME_SIZE - 1, name);
    if (token && tokens->file.disk)
        *grow(&tokens->revoked) = *token;
    if (token)
        drop(&tokens->list, (size_t)(token - tokens->list.tokens));
    tokens->changes++;
    save(tokens);
    return true;
}

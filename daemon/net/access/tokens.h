/* The tokens, and their file in state_dir. Only hashes are kept. A secret is 160 random bits, so a
 * plain SHA-256 cannot be searched backwards and needs no salt. */
#pragma once

#include "daemon/io/disk.h"
#include "protocol/rights.h"

#define TOKEN_NAME_SIZE 32
#define TOKEN_SECRET_SIZE 48
#define TOKENS_MAX 256

struct token_hash {
    unsigned char bytes[32];
};

struct token {
    char name[TOKEN_NAME_SIZE];
    struct token_hash hash;
    struct grant grant;
    int64_t created; /* seconds since 1970 */
    uint64_t change; /* the one that added it; 0 if it was read from the file */
};

struct tokens;

/* The changes up to this number are on disk, or could not be saved. A token that could not is
 * gone again; a removed one stays removed for this run. */
typedef void tokens_saved(void *context, uint64_t change, const struct outcome *outcome);

/* Reads the file. `disk` may be NULL, and then `saved` is never called. */
struct tokens *tokens_create(struct disk *disk, tokens_saved *saved, void *context);
/* A save that is under way still ends. */
void tokens_destroy(struct tokens *tokens);

struct token_hash token_hash_of(const char *secret);

/* These give NULL if there is none. A token lasts until the next change. */
const struct token *tokens_at(const struct tokens *tokens, size_t index);
const struct token *tokens_named(const struct tokens *tokens, const char *name);
/* In a time that does not depend on how much of a hash matches. */
const struct token *tokens_match(const struct tokens *tokens, const struct token_hash *hash);

/* Both take effect at once, and start a save. */
bool tokens_add(struct tokens *tokens, const char *name, const struct grant *grant, int64_t now,
                char secret[TOKEN_SECRET_SIZE], struct outcome *outcome);
bool tokens_remove(struct tokens *tokens, const char *name, struct outcome *outcome);

/* The number of the newest change, or 0 if nothing is stored. */
uint64_t tokens_last_change(const struct tokens *tokens);

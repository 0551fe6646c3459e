#include "daemon/net/access/token_file.h"

#include <openssl/crypto.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/grant_spelling.h"
#include "protocol/json/read.h"
#include "protocol/json/write.h"

#define FORMAT 1
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

bool token_name_check(const char *name, struct outcome *outcome)
{
    size_t length = strspn(name, NAME_CHARACTERS);

    return (length > 0 && length < TOKEN_NAME_SIZE && !name[length] && name[0] != '-') ||
           outcome_fail(outcome, REASON_INVALID,
                        "a token's name is 1 to %d letters, digits, '_', '.' and, after the first, "
                        "'-'",
                        TOKEN_NAME_SIZE - 1);
}

void hex_spell(const unsigned char *bytes, size_t count, char *out)
{
    for (size_t i = 0; i < count; i++)
        string_format(out + 2 * i, 3, "%02x", bytes[i]);
}

static bool read_token(const cJSON *item, struct token *token, struct outcome *outcome)
{
    const char *name = json_member_text(item, "name");
    size_t length = 0;

    if (!token_name_check(name, outcome) ||
        !grant_parse(json_member_text(item, "rights"), &token->grant, outcome))
        return false;
    string_copy(token->name, sizeof token->name, name);
    return (OPENSSL_hexstr2buf_ex(token->hash.bytes, sizeof token->hash.bytes, &length,
                                  json_member_text(item, "sha256"), '\0') &&
            length == sizeof token->hash.bytes &&
            json_integer(json_member(item, "created"), 0, INT64_C(1) << 40, &token->created)) ||
           outcome_fail(outcome, REASON_STORAGE, "token %s lacks a good \"sha256\" or \"created\"",
                        name);
}

static bool read_tokens(const cJSON *array, struct token_list *list, struct outcome *outcome)
{
    if (!cJSON_IsArray(array) || cJSON_GetArraySize(array) > TOKENS_MAX)
        return outcome_fail(outcome, REASON_STORAGE, "\"tokens\" must be an array of at most %d",
                            TOKENS_MAX);
    list->tokens = must_alloc(((size_t)cJSON_GetArraySize(array) + 1) * sizeof *list->tokens);
    for (const cJSON *item = array->child; item; item = item->next) {
        struct token *token = &list->tokens[list->count++];

        if (!read_token(item, token, outcome))
            return false;
        for (const struct token *older = list->tokens; older < token; older++) {
            if (strcasecmp(older->name, token->name) == 0)
                return outcome_fail(outcome, REASON_STORAGE, "it has %s twice", token->name);
        }
    }
    return true;
}

bool token_file_read(const struct text *contents, struct token_list *list, struct outcome *outcome)
{
    cJSON *root = json_parse_stored(contents, FORMAT, outcome);
    struct token_list found = { 0 };
    bool good = root && read_tokens(json_member(root, "tokens"), &found, outcome);

    if (good)
        *list = found;
    else
        free(found.tokens);
    cJSON_Delete(root);
    return good;
}

void token_file_write(const struct token_list *list, struct text *out)
{
    json_open(out, NULL, '{');
    json_int(out, "format", FORMAT);
    json_open(out, "tokens", '[');
    for (size_t i = 0; i < list->count; i++) {
        const struct token *token = &list->tokens[i];
        struct text rights = { 0 };
        char hash[2 * sizeof token->hash.bytes + 1];

        grant_print(&token->grant, &rights);
        hex_spell(token->hash.bytes, sizeof token->hash.bytes, hash);
        json_open(out, NULL, '{');
        json_string(out, "name", token->name);
        json_string(out, "rights", text_string(&rights));
        json_int(out, "created", token->created);
        json_string(out, "sha256", hash);
        json_close(out, '}');
        text_free(&rights);
    }
    json_close(out, ']');
    json_close(out, '}');
    text_add_char(out, '\n');
}

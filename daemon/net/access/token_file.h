/* The format of the file of tokens. */
#pragma once

#include "daemon/net/access/tokens.h"

struct token_list {
    struct token *tokens; /* the owner frees it */
    size_t count;
};

bool token_name_check(const char *name, struct outcome *outcome);

/* `out` has room for twice `count` digits, and the end. */
void hex_spell(const unsigned char *bytes, size_t count, char *out);

/* Changes nothing if it fails. */
bool token_file_read(const struct text *contents, struct token_list *list, struct outcome *outcome);
void token_file_write(const struct token_list *list, struct text *out);

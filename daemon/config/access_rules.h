/* What each range of addresses may do. */
#pragma once

#include "protocol/address_range.h"
#include "protocol/rights.h"

#define RULE_RANGES_MAX 32

struct access_rule {
    char name[64];
    struct address_range from[RULE_RANGES_MAX];
    size_t from_count;
    struct grant grant; /* without a token */
    bool cleartext;     /* tokens and the panel need no TLS */
};

struct access_rules {
    struct access_rule *rules;
    size_t count;
};

/* The rule with the narrowest range that holds `address`. Loopback has one that grants everything,
 * until a rule names any part of it. NULL: the address may do nothing, not even log in. */
const struct access_rule *access_rule_for(const struct access_rules *rules,
                                          const struct address_range *address);

bool access_rules_reach_beyond_loopback(const struct access_rules *rules);

/* Numeric IPv4 and IPv6 addresses, and ranges of them. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

/* A single address is a range with all its bits. */
struct address_range {
    bool is_ipv6;
    uint8_t bytes[16];
    unsigned bits; /* of the prefix */
};

/* "192.168.1.0/24", "fd00::/8" or one address. IPv4 that is mapped into IPv6 becomes IPv4. */
bool address_range_parse(const char *text, struct address_range *range, struct outcome *outcome);
void address_range_print(const struct address_range *range, struct text *out);

/* The range of at most `bits` bits that holds this one. */
struct address_range address_range_widen(const struct address_range *range, unsigned bits);

bool address_range_contains(const struct address_range *outer, const struct address_range *inner);
bool address_range_is_loopback(const struct address_range *range);

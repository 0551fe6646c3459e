#include "protocol/address_range.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#define MAPPED_BITS 96

static unsigned bits_of_family(const struct address_range *range)
{
    return range->is_ipv6 ? 128 : 32;
}

static bool parse_bits(const char *digits, struct address_range *range)
{
    size_t count = strspn(digits, "0123456789");

    range->bits = (unsigned)strtoul(digits, NULL, 10);
    return count > 0 && count <= 3 && !digits[count] && range->bits <= bits_of_family(range);
}

static void unmap(struct address_range *range)
{
    static const struct address_range mapped = { true, { [10] = 0xff, 0xff }, MAPPED_BITS };
    struct address_range four = { .bits = range->bits - MAPPED_BITS };

    if (!address_range_contains(&mapped, range))
        return;
    memcpy(four.bytes, range->bytes + MAPPED_BITS / 8, 4);
    *range = four;
}

static bool check_aligned(const char *text, const struct address_range *range,
                          struct outcome *outcome)
{
    struct address_range aligned = address_range_widen(range, range->bits);
    struct text meant = { 0 };

    if (memcmp(aligned.bytes, range->bytes, sizeof range->bytes) == 0)
        return true;
    address_range_print(&aligned, &meant);
    outcome_set(outcome, REASON_INVALID,
                "%s is neither one address nor a range: write %s, or leave out the /%u", text,
                text_string(&meant), range->bits);
    text_free(&meant);
    return false;
}

bool address_range_parse(const char *text, struct address_range *range, struct outcome *outcome)
{
    const char *slash = strchr(text, '/');
    char address[INET6_ADDRSTRLEN + 1];

    string_format(address, sizeof address, "%.*s", (int)strcspn(text, "/"), text);
    *range = (struct address_range){ .is_ipv6 = strchr(address, ':') != NULL };
    range->bits = bits_of_family(range);
    if (inet_pton(range->is_ipv6 ? AF_INET6 : AF_INET, address, range->bytes) != 1)
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.60s\" is no numeric address or range, such as 192.168.1.0/24",
                            text);
    if (slash && !parse_bits(slash + 1, range))
        return outcome_fail(outcome, REASON_INVALID, "the / of \"%.60s\" takes 0 to %u bits", text,
                            bits_of_family(range));
    unmap(range);
    return check_aligned(text, range, outcome);
}

void address_range_print(const struct address_range *range, struct text *out)
{
    char address[INET6_ADDRSTRLEN];

    text_add(out,
             inet_ntop(range->is_ipv6 ? AF_INET6 : AF_INET, range->bytes, address, sizeof address));
    if (range->bits < bits_of_family(range))
        text_printf(out, "/%u", range->bits);
}

struct address_range address_range_widen(const struct address_range *range, unsigned bits)
{
    struct address_range wide = { range->is_ipv6, { 0 }, bits < range->bits ? bits : range->bits };
    unsigned whole = wide.bits / 8;

    memcpy(wide.bytes, range->bytes, whole);
    if (whole < sizeof wide.bytes)
        wide.bytes[whole] = (uint8_t)(range->bytes[whole] & (0xff00U >> (wide.bits % 8)));
    return wide;
}

bool address_range_contains(const struct address_range *outer, const struct address_range *inner)
{
    struct address_range wide = address_range_widen(inner, outer->bits);

    return outer->is_ipv6 == inner->is_ipv6 && outer->bits <= inner->bits &&
           memcmp(outer->bytes, wide.bytes, sizeof wide.bytes) == 0;
}

bool address_range_is_loopback(const struct address_range *range)
{
    static const struct address_range four = { false, { 127 }, 8 };
    static const struct address_range six = { true, { [15] = 1 }, 128 };

    return address_range_contains(&four, range) || address_range_contains(&six, range);
}

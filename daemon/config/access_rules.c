#include "daemon/config/access_rules.h"

static bool names_a_range(const struct access_rules *rules, bool loopback)
{
    for (size_t i = 0; i < rules->count; i++) {
        for (size_t k = 0; k < rules->rules[i].from_count; k++) {
            if (address_range_is_loopback(&rules->rules[i].from[k]) == loopback)
                return true;
        }
    }
    return false;
}

const struct access_rule *access_rule_for(const struct access_rules *rules,
                                          const struct address_range *address)
{
    static const struct access_rule owner = { .grant.everywhere = RIGHTS_ALL };
    static const struct access_rule tokens_only;
    bool loopback = address_range_is_loopback(address);
    const struct access_rule *best = loopback ? &tokens_only : NULL;
    unsigned best_bits = 0;

    if (loopback && !names_a_range(rules, true))
        return &owner;
    for (size_t i = 0; i < rules->count; i++) {
        const struct access_rule *rule = &rules->rules[i];

        for (size_t k = 0; k < rule->from_count; k++) {
            if (rule->from[k].bits >= best_bits &&
                address_range_contains(&rule->from[k], address)) {
                best = rule;
                best_bits = rule->from[k].bits;
            }
        }
    }
    return best;
}

bool access_rules_reach_beyond_loopback(const struct access_rules *rules)
{
    return names_a_range(rules, false);
}

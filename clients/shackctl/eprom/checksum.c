#include "clients/shackctl/eprom/checksum.h"

#include <string.h>

#include "protocol/text.h"

const char *const algorithm_names[ALGORITHM_COUNT] = {
    [ALGORITHM_SUM] = "sum",
    [ALGORITHM_NEGATED] = "negated-sum",
    [ALGORITHM_COMPLEMENT] = "complemented-sum",
    [ALGORITHM_XOR] = "xor",
};

/* What the last byte of the image should be. */
static uint8_t checksum_of(enum algorithm algorithm, const uint8_t *image, size_t size)
{
    unsigned sum = 0;
    unsigned parity = 0;

    for (size_t i = 0; i + 1 < size; i++) {
        sum += image[i];
        parity ^= image[i];
    }
    const unsigned results[ALGORITHM_COUNT] = { [ALGORITHM_SUM] = sum,
                                                [ALGORITHM_NEGATED] = 0U - sum,
                                                [ALGORITHM_COMPLEMENT] = ~sum,
                                                [ALGORITHM_XOR] = parity };
    return (uint8_t)results[algorithm];
}

static void list_results(const uint8_t *image, size_t size, algorithm_set set, struct text *out)
{
    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (set & ALGORITHM_BIT(each))
            text_printf(out, "%s%s gives %02X", out->length ? ", " : "", algorithm_names[each],
                        checksum_of(each, image, size));
    }
}

bool checksum_learn(const uint8_t *dump, size_t size, algorithm_set *fitting,
                    struct outcome *outcome)
{
    struct text results = { 0 };

    /* An erased chip, or an empty socket, fits some of them by arithmetic alone. */
    if (memcmp(dump, dump + 1, size - 1) == 0)
        return outcome_fail(outcome, REASON_INVALID, "every byte is %02X; read the chip again",
                            dump[0]);
    *fitting = 0;
    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (checksum_of(each, dump, size) == dump[size - 1])
            *fitting |= ALGORITHM_BIT(each);
    }
    if (*fitting != 0)
        return true;
    list_results(dump, size, ~0U, &results);
    outcome_set(outcome, REASON_UNSUPPORTED,
                "no known checksum fits its last byte, %02X (%s); is it the unpatched dump?",
                dump[size - 1], text_string(&results));
    text_free(&results);
    return false;
}

bool checksum_mend(uint8_t *image, size_t size, algorithm_set candidates, struct outcome *outcome)
{
    uint8_t first = checksum_of((enum algorithm)__builtin_ctz(candidates), image, size);
    struct text results = { 0 };

    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (!(candidates & ALGORITHM_BIT(each)) || checksum_of(each, image, size) == first)
            continue;
        list_results(image, size, candidates, &results);
        outcome_set(outcome, REASON_UNSUPPORTED,
                    "the checksums that fit the dump disagree about it (%s); choose one with "
                    "--algorithm, and try it in the radio",
                    text_string(&results));
        text_free(&results);
        return false;
    }
    image[size - 1] = first;
    return true;
}

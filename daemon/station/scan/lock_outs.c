#include "daemon/station/scan/lock_outs.h"

#include <string.h>

#include "protocol/json/write.h"

/* Where `freq` is, or would go. */
static size_t place_of(const struct lock_outs *lock_outs, freq_t freq)
{
    size_t low = 0;
    size_t high = lock_outs->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (lock_outs->freqs[middle] < freq)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool lock_outs_contain(const struct lock_outs *lock_outs, freq_t freq)
{
    size_t place = place_of(lock_outs, freq);

    return place < lock_outs->count && lock_outs->freqs[place] == freq;
}

bool lock_outs_add(struct lock_outs *lock_outs, freq_t freq, struct outcome *outcome)
{
    if (lock_outs_contain(lock_outs, freq))
        return true;
    if (lock_outs->count == LOCK_OUTS_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "%d frequencies are locked out; clear some",
                            LOCK_OUTS_MAX);
    size_t place = place_of(lock_outs, freq);
    freq_t *at = lock_outs->freqs + place;

    memmove(at + 1, at, (lock_outs->count++ - place) * sizeof freq);
    *at = freq;
    return true;
}

bool lock_outs_remove(struct lock_outs *lock_outs, freq_t freq, struct outcome *outcome)
{
    if (!lock_outs_contain(lock_outs, freq))
        return outcome_fail(outcome, REASON_INVALID, "%s is not locked out",
                            freq_pretty(freq).text);
    size_t place = place_of(lock_outs, freq);
    freq_t *at = lock_outs->freqs + place;

    memmove(at, at + 1, (--lock_outs->count - place) * sizeof freq);
    return true;
}

void lock_outs_json(const struct lock_outs *lock_outs, struct text *out, const char *key)
{
    json_open(out, key, '[');
    for (size_t i = 0; i < lock_outs->count; i++)
        json_hz(out, NULL, lock_outs->freqs[i]);
    json_close(out, ']');
}

#include "protocol/suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define WORD_MAX 40
#define FAR SIZE_MAX

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest letters to add, drop, change or swap with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[WORD_MAX + 1][WORD_MAX + 1] = { { 0 } };

    for (size_t i = 0; i <= a_length; i++)
        cost[i][0] = i;
    for (size_t j = 0; j <= b_length; j++)
        cost[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        for (size_t j = 1; j <= b_length; j++) {
            size_t best = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);

            best = least(best, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

/* "memory" and "memories" */
static bool share_stem(const char *a, const char *b, size_t shorter)
{
    return shorter >= 5 && strncasecmp(a, b, shorter - 1) == 0;
}

/* A slip of the fingers is nearer than a name that was shortened or added to. */
static size_t remoteness(const char *typed, const char *name)
{
    size_t typed_length = strlen(typed);
    size_t name_length = strlen(name);
    size_t shorter = least(typed_length, name_length);

    if (typed_length > WORD_MAX || name_length > WORD_MAX)
        return FAR;
    size_t distance = edit_distance(typed, typed_length, name, name_length);
    size_t allowed = shorter < 5 ? 1 : shorter < 9 ? 2 : 3;

    if (distance <= allowed && (distance < shorter || distance == 0))
        return distance;
    if (shorter >= 3 && (strcasestr(name, typed) || strncasecmp(typed, name, name_length) == 0))
        return WORD_MAX + distance;
    return share_stem(typed, name, shorter) ? WORD_MAX + WORD_MAX + distance : FAR;
}

const char *suggest(const char *typed, const char *const *names, size_t count)
{
    const char *nearest = NULL;
    size_t best = FAR;

    for (size_t i = 0; i < count; i++) {
        size_t score = remoteness(typed, names[i]);

        if (score < best) {
            best = score;
            nearest = names[i];
        }
    }
    return nearest;
}

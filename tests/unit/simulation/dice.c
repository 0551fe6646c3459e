#include "tests/unit/simulation/dice.h"

#include <string.h>

/* SplitMix64, so neighbouring seeds share nothing. */
unsigned dice_roll(struct dice *dice, size_t sides)
{
    uint64_t mixed = dice->state += UINT64_C(0x9E3779B97F4A7C15);

    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return (unsigned)((mixed ^ mixed >> 31) % sides);
}

bool dice_one_in(struct dice *dice, unsigned odds)
{
    return dice_roll(dice, odds) == 0;
}

nanos dice_duration(struct dice *dice, nanos longest)
{
    nanos scale = longest >> dice_roll(dice, 10);

    return scale / 1000 * (1 + dice_roll(dice, 1000));
}

static void splice(struct text *text, const char *from, const char *to, const char *value,
                   size_t length)
{
    struct text result = { 0 };

    text_add_bytes(&result, text->data, (size_t)(from - text->data));
    text_add_bytes(&result, value, length);
    text_add(&result, to);
    text_free(text);
    *text = result;
}

void dice_choose(struct dice *dice, struct text *text)
{
    for (const char *close; (close = strchr(text_string(text), '>'));) {
        const char *open = close;
        size_t count = 1;

        while (*open != '<')
            count += *--open == '|';
        const char *choice = open + 1;
        for (unsigned skipped = dice_roll(dice, count); skipped > 0; skipped--)
            choice += strcspn(choice, "|") + 1;
        splice(text, open, close + 1, choice, strcspn(choice, "|>"));
    }
}

void fill_in(struct text *text, const char *name, const char *value)
{
    for (const char *at; (at = strstr(text_string(text), name));)
        splice(text, at, at + strlen(name), value, strlen(value));
}

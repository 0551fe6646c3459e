#include "daemon/setup/menu.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/suggest.h"
#include "protocol/utf8.h"

void menu_add(struct menu *menu, const char *value, const char *note)
{
    if (menu->count == MENU_MAX)
        return;
    struct menu_item *item = &menu->items[menu->count++];

    string_copy(item->value, sizeof item->value, value);
    string_copy(item->note, sizeof item->note, note);
    utf8_make_printable(item->value);
    utf8_make_printable(item->note);
}

static const struct menu_item *find(const struct menu *menu, const char *answer)
{
    char *end;
    long number = strtol(answer, &end, 10);

    for (size_t i = 0; i < menu->count; i++) {
        if (strcasecmp(menu->items[i].value, answer) == 0)
            return &menu->items[i];
    }
    return *end == '\0' && number >= 1 && number <= (long)menu->count ? &menu->items[number - 1]
                                                                      : NULL;
}

bool menu_has(const struct menu *menu, const char *value)
{
    return find(menu, value) != NULL;
}

void menu_show(const struct menu *menu)
{
    for (size_t i = 0; i < menu->count; i++)
        say("  %2zu  %-10s %s", i + 1, menu->items[i].value, menu->items[i].note);
}

void menu_refuse(const struct menu *menu, const char *answer)
{
    const char *names[MENU_MAX];

    for (size_t i = 0; i < menu->count; i++)
        names[i] = menu->items[i].value;
    const char *meant = suggest(answer, names, menu->count);

    if (meant)
        say("Did you mean %s?", meant);
    else
        say("Answer with a number from 1 to %zu, or with the word beside it.", menu->count);
}

bool menu_ask(const struct menu *menu, const char *question, const char *fallback, bool open,
              char answer[ANSWER_SIZE])
{
    while (ask_text(question, fallback, answer)) {
        const struct menu_item *item = find(menu, answer);

        if (item)
            string_copy(answer, ANSWER_SIZE, item->value);
        if (item || (open && answer[strspn(answer, "0123456789")] != '\0'))
            return true;
        menu_refuse(menu, answer);
    }
    return false;
}

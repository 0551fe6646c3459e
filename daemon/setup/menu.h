/* A question with a numbered list of answers. */
#pragma once

#include "daemon/doctor/ask.h"

#define MENU_MAX 48

struct menu {
    size_t count;
    struct menu_item {
        char value[ANSWER_SIZE];
        char note[160];
    } items[MENU_MAX];
};

/* Items past MENU_MAX are left out. They can still be typed. */
void menu_add(struct menu *menu, const char *value, const char *note);
bool menu_has(const struct menu *menu, const char *value);
void menu_show(const struct menu *menu);

/* Gives an item's value for its number or its name. Other text is given as it is if `open`, and is
 * otherwise asked for again. `fallback` may be empty. False at the end of input. */
bool menu_ask(const struct menu *menu, const char *question, const char *fallback, bool open,
              char answer[ANSWER_SIZE]);

/* Says what would have been an answer. */
void menu_refuse(const struct menu *menu, const char *answer);

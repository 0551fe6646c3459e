/* The text that waits to be sent. All zeroes is empty. */
#pragma once

#include "protocol/morse/code.h"
#include "protocol/text.h"

struct backlog {
    struct text text;
    struct text speeds; /* a byte for each byte of the text: its words a minute */
};

/* `text` has passed morse_check. */
void backlog_add(struct backlog *backlog, const char *text, int wpm);

/* False if it is empty. */
bool backlog_take(struct backlog *backlog, struct morse_sign *sign, int *wpm);

void backlog_set_speed(struct backlog *backlog, int wpm);

/* Leaves it empty. */
void backlog_free(struct backlog *backlog);

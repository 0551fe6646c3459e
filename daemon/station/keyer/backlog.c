#include "daemon/station/keyer/backlog.h"

#include <string.h>

void backlog_add(struct backlog *backlog, const char *text, int wpm)
{
    text_add(&backlog->text, text);
    while (backlog->speeds.length < backlog->text.length)
        text_add_char(&backlog->speeds, (char)wpm);
}

bool backlog_take(struct backlog *backlog, struct morse_sign *sign, int *wpm)
{
    struct outcome never;

    if (backlog->text.length == 0)
        return false;
    size_t length = morse_read(backlog->text.data, sign, &never);
    *wpm = (unsigned char)backlog->speeds.data[0];
    text_drop_front(&backlog->text, length);
    text_drop_front(&backlog->speeds, length);
    return true;
}

void backlog_set_speed(struct backlog *backlog, int wpm)
{
    if (backlog->speeds.length > 0)
        memset(backlog->speeds.data, wpm, backlog->speeds.length);
}

void backlog_free(struct backlog *backlog)
{
    text_free(&backlog->text);
    text_free(&backlog->speeds);
    *backlog = (struct backlog){ 0 };
}

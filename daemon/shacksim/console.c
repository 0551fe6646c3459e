#include "daemon/shacksim/console.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* A timer, because the loop cannot watch a file, and would make a shared terminal non-blocking. */
#define LOOK_PERIOD (20 * MILLISECONDS)
#define BLANKS " \t\r"

static void end_line(struct console *console)
{
    while (console->length > 0 && strchr(BLANKS, console->line[console->length - 1]))
        console->length--;
    console->line[console->length] = '\0';
    if (console->spoilt)
        console->on_line(console->context, NULL);
    else if (console->length > 0)
        console->on_line(console->context, console->line + strspn(console->line, BLANKS));
    console->length = 0;
    console->spoilt = false;
}

static void take_character(struct console *console, char character)
{
    if (character == '\n')
        end_line(console);
    else if (character == '\0' || console->length == CONSOLE_LINE_MAX)
        console->spoilt = true;
    else
        console->line[console->length++] = character;
}

static void look(void *context)
{
    struct console *console = context;
    char block[4096];

    timer_start(&console->look, LOOK_PERIOD);
    if (poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, 0) <= 0)
        return;
    ssize_t count = read(STDIN_FILENO, block, sizeof block);
    for (ssize_t i = 0; i < count; i++)
        take_character(console, block[i]);
    /* EIO is a terminal whose foreground is another job, for now. */
    if (count == 0 || (count < 0 && errno != EIO && errno != EAGAIN && errno != EINTR)) {
        end_line(console);
        timer_stop(&console->look);
    }
}

void console_start(struct console *console, struct clock *clock)
{
    signal(SIGTTIN, SIG_IGN); /* or typing at the shell would stop a simulator in the background */
    timer_init(&console->look, clock, look, console);
    timer_start(&console->look, 0);
}

void console_stop(struct console *console)
{
    timer_stop(&console->look);
}

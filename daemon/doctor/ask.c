#include "daemon/doctor/ask.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "protocol/text.h"
#include "protocol/utf8.h"

#define WIDTH 79

static void fold(char *paragraph)
{
    char *line = paragraph;
    char *space = NULL;

    for (char *at = paragraph; *at; at++) {
        if (*at == '\n') {
            line = at + 1;
            space = NULL;
        } else if (*at == ' ') {
            space = at;
        }
        /* An indented line is a command or a table's row, and stays whole. */
        if (at - line >= WIDTH && space && *line != ' ') {
            *space = '\n';
            line = space + 1;
            space = NULL;
        }
    }
}

void say(const char *format, ...)
{
    va_list args;
    char *paragraph;

    va_start(args, format);
    if (vasprintf(&paragraph, format, args) < 0)
        abort();
    va_end(args);
    fold(paragraph);
    fprintf(stderr, "%s\n", paragraph);
    free(paragraph);
}

void say_refusal(const char *cause)
{
    const char *question = strrchr(cause, '?');

    say("That will not do: %s%s", cause, question && question[1] == '\0' ? "" : ".");
}

/* Without the spaces at either end. */
static bool read_line(struct text *line)
{
    int character;

    text_clear(line);
    while ((character = getchar()) != EOF && character != '\n') {
        if (line->length <= ANSWER_SIZE && (line->length > 0 || !isspace(character)))
            text_add_char(line, (char)(character == '\t' ? ' ' : character));
    }
    while (line->length > 0 && line->length < ANSWER_SIZE &&
           isspace((unsigned char)line->data[line->length - 1]))
        line->data[--line->length] = '\0';
    return character != EOF || line->length > 0;
}

static bool is_usable(const struct text *line)
{
    char printable[ANSWER_SIZE];

    string_copy(printable, sizeof printable, text_string(line));
    utf8_make_printable(printable);
    if (line->length >= ANSWER_SIZE)
        say("An answer has at most %d bytes.", ANSWER_SIZE - 1);
    else if (strlen(printable) != line->length || strcmp(printable, text_string(line)) != 0)
        say("That has a control character in it, such as an arrow key makes. Type it again.");
    else
        return true;
    return false;
}

bool ask_text(const char *question, const char *fallback, char answer[ANSWER_SIZE])
{
    struct text line = { 0 };
    bool answered;

    do {
        fprintf(stderr, *fallback ? "%s [%s]: " : "%s%s: ", question, fallback);
        answered = read_line(&line);
        if (!answered || !isatty(STDIN_FILENO))
            fputc('\n', stderr);
    } while (answered && !is_usable(&line));
    string_copy(answer, ANSWER_SIZE, line.length > 0 ? line.data : fallback);
    text_free(&line);
    return answered;
}

bool ask_yes_or_no(const char *question, bool *yes)
{
    char answer[ANSWER_SIZE];

    while (ask_text(question, *yes ? "yes" : "no", answer)) {
        bool agrees = strncasecmp(answer, "yes", strlen(answer)) == 0;

        if (agrees || strncasecmp(answer, "no", strlen(answer)) == 0) {
            *yes = agrees;
            return true;
        }
        say("Answer yes or no.");
    }
    return false;
}

#include "protocol/rigctld/request.h"

#include <ctype.h>
#include <string.h>

#include "protocol/rigctld/names.h"
#include "protocol/rigctld/verbs.h"

struct cursor {
    const char *at, *end;
};

struct word {
    const char *start;
    size_t length;
};

static bool is_line_end(char character)
{
    return character == '\n' || character == '\r';
}

static bool is_space(char character)
{
    return character == ' ' || character == '\t' || character == '\0' || is_line_end(character);
}

/* Each take_ function returns false if the input ends too soon to tell. */

static bool take_word(struct cursor *cursor, struct word *word)
{
    while (cursor->at < cursor->end && is_space(*cursor->at))
        cursor->at++;
    word->start = cursor->at;
    while (cursor->at < cursor->end && !is_space(*cursor->at))
        cursor->at++;
    word->length = (size_t)(cursor->at - word->start);
    return cursor->at < cursor->end;
}

static bool take_rest_of_line(struct cursor *cursor, struct word *word)
{
    if (cursor->at < cursor->end && *cursor->at == ' ')
        cursor->at++;
    word->start = cursor->at;
    while (cursor->at < cursor->end && !is_line_end(*cursor->at))
        cursor->at++;
    word->length = (size_t)(cursor->at - word->start);
    return cursor->at < cursor->end;
}

/* A VFO may follow on the same line, in VFO mode or out of it, and may always be left out. */
static bool take_vfo(struct cursor *cursor, bool vfo_mode, struct rigctld_request *request)
{
    struct cursor ahead = *cursor;
    struct word word;

    while (ahead.at < ahead.end && (*ahead.at == ' ' || *ahead.at == '\t'))
        ahead.at++;
    if (ahead.at == ahead.end)
        return !vfo_mode;
    if (is_line_end(*ahead.at))
        return true;
    if (!take_word(&ahead, &word))
        return !rigctld_begins_vfo_name(word.start, word.length);
    if (word.length >= sizeof request->vfo)
        return true;
    memcpy(request->vfo, word.start, word.length);
    request->vfo[word.length] = '\0';
    if (rigctld_is_vfo_name(request->vfo, vfo_mode))
        *cursor = ahead;
    else
        request->vfo[0] = '\0';
    return true;
}

static bool take_args(struct cursor *cursor, struct rigctld_request *request)
{
    const struct verb *verb = request->verb;
    size_t filled = 0;

    while (request->arg_count < verb->arg_count) {
        struct word word;

        if (!(verb->flags & VERB_TAKES_LINE ? take_rest_of_line : take_word)(cursor, &word))
            return false;
        if (filled + word.length + RIGCTLD_ARGS_MAX > sizeof request->args) {
            request->too_long = true;
            word.length = 0;
        }
        word.length = strnlen(word.start, word.length);
        memcpy(request->args + filled, word.start, word.length);
        filled += word.length;
        request->args[filled++] = '\0';
        if (++request->arg_count == 1 && strcmp(request->args, "?") == 0)
            break;
    }
    return true;
}

/* Gpredict's AOS and LOS would otherwise run as other commands. */
static const struct verb *take_bare_word(struct cursor *cursor)
{
    struct cursor ahead = *cursor;
    struct word word;
    const struct verb *verb = NULL;

    if ((*cursor->at == 'A' || *cursor->at == 'L') && take_word(&ahead, &word))
        verb = rigctld_verb_named(word.start, word.length);
    if (verb)
        *cursor = ahead;
    return verb;
}

static enum scan_result take_verb(struct cursor *cursor, struct rigctld_request *request)
{
    struct word word;

    if (cursor->at == cursor->end)
        return SCAN_INCOMPLETE;
    if (*cursor->at != '\\') {
        request->verb = take_bare_word(cursor);
        if (!request->verb)
            request->verb = rigctld_verb_coded((unsigned char)*cursor->at++);
        return request->verb ? SCAN_REQUEST : SCAN_UNKNOWN;
    }
    if (!take_word(cursor, &word))
        return SCAN_INCOMPLETE;
    request->verb = rigctld_verb_named(word.start + 1, word.length - 1);
    if (request->verb)
        return SCAN_REQUEST;
    /* Its arguments must not run as commands. */
    return take_rest_of_line(cursor, &word) ? SCAN_UNKNOWN : SCAN_INCOMPLETE;
}

static bool asks_for_extended_reply(char character)
{
    return ispunct((unsigned char)character) && !strchr("\\_#()*?", character);
}

static enum scan_result scan(struct cursor *cursor, bool vfo_mode, struct rigctld_request *request)
{
    struct word comment;

    if (is_space(*cursor->at)) {
        while (cursor->at < cursor->end && is_space(*cursor->at))
            cursor->at++;
        return SCAN_SKIPPED;
    }
    if (*cursor->at == '#')
        return take_rest_of_line(cursor, &comment) ? SCAN_SKIPPED : SCAN_INCOMPLETE;
    if (asks_for_extended_reply(*cursor->at))
        request->separator = *cursor->at++;
    if (request->separator == '+')
        request->separator = '\n';

    enum scan_result result = take_verb(cursor, request);
    if (result != SCAN_REQUEST)
        return result;
    if (!(request->verb->flags & VERB_NO_VFO) && !take_vfo(cursor, vfo_mode, request))
        return SCAN_INCOMPLETE;
    return take_args(cursor, request) ? SCAN_REQUEST : SCAN_INCOMPLETE;
}

enum scan_result rigctld_scan(const char *input, size_t length, bool vfo_mode,
                              struct rigctld_request *request, size_t *used)
{
    struct cursor cursor = { input, input + length };

    request->verb = NULL;
    request->separator = request->vfo[0] = '\0';
    request->too_long = false;
    request->arg_count = 0;

    enum scan_result result = length > 0 ? scan(&cursor, vfo_mode, request) : SCAN_INCOMPLETE;
    *used = result == SCAN_INCOMPLETE ? 0 : (size_t)(cursor.at - input);
    return result;
}

const char *rigctld_arg(const struct rigctld_request *request, size_t index)
{
    const char *arg = request->args;

    if (index >= request->arg_count)
        return "";
    while (index-- > 0)
        arg += strlen(arg) + 1;
    return arg;
}

#include "protocol/memory/csv.h"

#include <string.h>
#include <strings.h>

#define NO_BREAK_SPACE "\xC2\xA0"

/* The length of the blank at `at`, or 0. */
static size_t blank_at(const char *at, char separator)
{
    if (*at == ' ' || (*at == '\t' && separator != '\t'))
        return 1;
    return strncmp(at, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static const char *after_blanks(const char *at, char separator)
{
    for (size_t length; (length = blank_at(at, separator)) > 0;)
        at += length;
    return at;
}

static void add_trimmed(struct text *cells, const char *from, const char *end)
{
    from = after_blanks(from, '\0');
    const char *last = from;

    for (const char *at = from; at < end;) {
        size_t blank = blank_at(at, '\0');

        at += blank ? blank : 1;
        last = blank ? last : at;
    }
    text_add_bytes(cells, from, (size_t)(last - from));
}

static bool read_quoted(struct csv_reader *reader, struct outcome *outcome)
{
    struct text inside = { 0 };
    const char *at = reader->at + 1;

    for (; *at && (*at != '"' || at[1] == '"'); at++) {
        at += *at == '"';
        reader->line += *at == '\n';
        text_add_char(&inside, *at);
    }
    add_trimmed(&reader->cells, text_string(&inside), text_string(&inside) + inside.length);
    text_free(&inside);
    if (!*at)
        return outcome_fail(outcome, REASON_INVALID, "a quotation mark is never closed");
    reader->at = after_blanks(at + 1, reader->separator);
    return !*reader->at || *reader->at == '\n' || *reader->at == reader->separator ||
           outcome_fail(outcome, REASON_INVALID,
                        "text follows a closing quotation mark; inside quotes, write \"\" for \"");
}

static bool read_cell(struct csv_reader *reader, struct outcome *outcome)
{
    const char *from = after_blanks(reader->at, reader->separator);

    if (*from == '"') {
        reader->at = from;
        return read_quoted(reader, outcome);
    }
    reader->at = from;
    while (*reader->at && *reader->at != '\n' && *reader->at != reader->separator)
        reader->at++;
    if (reader->at > from)
        add_trimmed(&reader->cells, from, reader->at);
    return true;
}

bool csv_read_row(struct csv_reader *reader, struct outcome *outcome)
{
    text_clear(&reader->cells);
    for (reader->count = 0;; reader->at++) {
        if (reader->count == CSV_CELLS_MAX)
            return outcome_fail(outcome, REASON_LIMIT, "a row may have at most %d cells",
                                CSV_CELLS_MAX);
        reader->starts[reader->count++] = reader->cells.length;
        if (!read_cell(reader, outcome))
            return false;
        text_add_char(&reader->cells, '\0');
        if (*reader->at != reader->separator)
            break;
    }
    reader->ended = *reader->at == '\n';
    reader->at += reader->ended;
    reader->line += reader->ended;
    return true;
}

const char *csv_cell(const struct csv_reader *reader, size_t index)
{
    return index < reader->count ? reader->cells.data + reader->starts[index] : "";
}

void csv_reader_free(struct csv_reader *reader)
{
    text_free(&reader->cells);
}

static bool is_month(const char *word, size_t length)
{
    static const char *const months[] = { "january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december" };

    for (size_t i = 0; i < COUNT_OF(months) && length >= 3; i++) {
        if (strncasecmp(word, months[i], length) == 0)
            return true;
    }
    return false;
}

/* Digits with nothing but punctuation, an exponent or a month: "007", "1-2", "2E0", "Mar 1". */
static bool looks_like_value(const char *text)
{
    static const char marks[] = "0123456789 .,:/-+%$()";

    if (!strpbrk(text, "0123456789"))
        return strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0;
    for (const char *at = text; *(at += strspn(at, marks));) {
        size_t length = strcspn(at, marks);
        bool exponent = at > text && length == 1 && (*at == 'e' || *at == 'E');

        if (!exponent && !is_month(at, length))
            return false;
        at += length;
    }
    return true;
}

/* Apostrophes of the text's own are looked past, so that guarding can always be undone. */
static bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && (strchr("=+-@", *text) || looks_like_value(text));
}

void csv_add_text(struct text *out, const char *text)
{
    const char *quote = strpbrk(text, ",;\"\n") ? "\"" : "";

    text_add(out, quote);
    if (needs_guard(text))
        text_add_char(out, '\'');
    for (; *text; text++) {
        if (*text == '"')
            text_add_char(out, '"');
        text_add_char(out, *text);
    }
    text_add(out, quote);
}

const char *csv_unguarded(const char *cell)
{
    return cell + (*cell == '\'' && needs_guard(cell));
}

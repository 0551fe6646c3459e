/* inih splits keys from values. It is fed one tidied line at a time, because by itself it joins
 * indented lines, splits long ones, cuts quoted text at a ';', keeps '#' comments, and tells its
 * handler neither line numbers nor empty sections. */
#include "daemon/config/ini_file.h"

#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/saved_text.h"

#define LINE_SIZE 4096

/* Hides a ';' from inih. No line that gets that far holds a control character of its own. */
#define HIDDEN_SEMICOLON '\x01'

struct parser {
    struct reading *reading;
    struct ini_file *file;
    const char *at;
    const char *end;
    struct text line;
    int line_number;
    bool failed;
};

/* What arrives when a file is pasted from a web page or a word processor. */
static const struct {
    const char *fancy;
    const char *plain;
} look_alikes[] = {
    { "\t", " " },      { "\f", " " },      { "\u00a0", " " }, { "\u2009", " " },
    { "\u202f", " " },  { "\u3000", " " },  { "\u200b", "" },  { "\u201c", "\"" },
    { "\u201d", "\"" }, { "\u201e", "\"" }, { "\u2018", "'" }, { "\u2019", "'" },
};

/* Adds the plain form of the character at `at`, and returns how many bytes that used. */
static size_t add_plain(const char *at, struct text *line)
{
    for (size_t i = 0; i < COUNT_OF(look_alikes); i++) {
        size_t length = strlen(look_alikes[i].fancy);

        if (strncmp(at, look_alikes[i].fancy, length) == 0) {
            text_add(line, look_alikes[i].plain);
            return length;
        }
    }
    /* A NUL would hide the rest of the line. DEL is refused like it, and hides nothing. */
    text_add_bytes(line, *at ? at : "\x7f", 1);
    return 1;
}

static char *take_line(struct parser *parser)
{
    text_clear(&parser->line);
    text_add_char(&parser->line, ' ');
    while (parser->at < parser->end && *parser->at != '\n')
        parser->at += add_plain(parser->at, &parser->line);
    parser->at += parser->at < parser->end;
    parser->line_number++;
    return parser->line.data;
}

static char *trim(char *text)
{
    size_t length = strlen(text);

    while (length > 0 && text[length - 1] == ' ')
        text[--length] = '\0';
    return text + strspn(text, " ");
}

static void replace_all(char *text, char old, char new)
{
    while ((text = strchr(text, old)))
        *text = new;
}

static bool is_quote(char character)
{
    return character == '"' || character == '\'';
}

static bool is_comment_mark(char character)
{
    return character == ';' || character == '#';
}

/* The first quote like `opening` that only a comment follows. */
static char *closing_quote(char *opening)
{
    for (char *at = opening; (at = strchr(at + 1, *opening));) {
        char next = at[1 + strspn(at + 1, " ")];

        if (next == '\0' || is_comment_mark(next))
            return at;
    }
    return NULL;
}

/* `line` starts with a space. A comment starts after a space, a header or a quoted value. */
static bool cut_comment(struct parser *parser, char *line)
{
    const char *sign = strpbrk(line, "=:");
    const char *value = sign ? sign + 1 + strspn(sign + 1, " ") : NULL;

    for (char *at = line + 1; *at; at++) {
        if (is_comment_mark(*at) && (at[-1] == ' ' || (at[-1] == ']' && (!sign || at < sign)))) {
            *at = '\0';
            break;
        }
        if (at == value && is_quote(*at)) {
            char *closing = closing_quote(at);

            if (!closing)
                return mistake(parser->reading, parser->line_number,
                               "the value starts with %c, so it must end with one", *at);
            closing[1] = '\0';
            break;
        }
    }
    return true;
}

static char *copy_unquoted(const char *text)
{
    size_t length = strlen(text);
    bool quoted = length >= 2 && is_quote(text[0]) && text[length - 1] == text[0];
    char *copy = must_strdup(text + quoted);

    if (quoted)
        copy[length - 2] = '\0';
    return copy;
}

static char *copy_as_key(const char *text)
{
    char *key = must_strdup(text);

    for (char *at = key; *at; at++)
        *at = (char)(*at == '-' || *at == ' ' ? '_' : tolower((unsigned char)*at));
    return key;
}

static bool add_section(struct parser *parser, char *header)
{
    struct ini_file *file = parser->file;
    char *closing = strchr(header, ']');

    if (!closing || closing[1] != '\0')
        return mistake(parser->reading, parser->line_number,
                       "a section's header stands alone on its line and ends with ], as in "
                       "[radio hf]");
    *closing = '\0';
    char *name = trim(header + 1);
    const char *kind = strsep(&name, " ");

    file->sections =
        must_realloc(file->sections, (file->section_count + 1) * sizeof *file->sections);
    struct section *section = &file->sections[file->section_count++];

    *section = (struct section){ .kind = copy_as_key(kind),
                                 .name = copy_unquoted(name ? trim(name) : ""),
                                 .line = parser->line_number };
    for (const struct section *old = file->sections; old < section; old++) {
        if (strcmp(old->kind, section->kind) == 0 && strcasecmp(old->name, section->name) == 0)
            return mistake(parser->reading, section->line,
                           "[%.40s%s%.40s] is already on line %d: join the two%s", old->kind,
                           name ? " " : "", old->name, old->line, name ? ", or rename one" : "");
    }
    return true;
}

static bool check_is_text(struct parser *parser, const char *line)
{
    for (; *line; line++) {
        if (iscntrl((unsigned char)*line))
            return mistake(parser->reading, parser->line_number,
                           "this line holds a control character: save the file as plain text");
    }
    return true;
}

/* Gives inih the next line. It gets an empty one in place of a header or a comment. */
static bool prepare_line(struct parser *parser, char *out, size_t size)
{
    char *line = take_line(parser);

    out[0] = '\0';
    if (!cut_comment(parser, line) || !check_is_text(parser, line))
        return false;
    line = trim(line);
    if (line[0] == '[')
        return add_section(parser, line);
    if (strlen(line) + 2 > size)
        return mistake(parser->reading, parser->line_number,
                       "this setting is longer than %zu bytes: shorten it", size - 2);
    if (line[0] != '\0' && (!strpbrk(line, "=:") || strchr("=:", line[0])))
        return mistake(parser->reading, parser->line_number,
                       "cannot read \"%.60s\": write KEY = VALUE, or start a comment with ;", line);
    string_format(out, size, "%s\n", line);
    replace_all(out, ';', HIDDEN_SEMICOLON);
    return true;
}

static char *feed_inih(char *out, int size, void *context)
{
    struct parser *parser = context;

    if (parser->failed || parser->at == parser->end)
        return NULL;
    parser->failed = !prepare_line(parser, out, (size_t)size);
    return parser->failed ? NULL : out;
}

static bool add_entry(struct parser *parser, const char *key, const char *value)
{
    if (parser->file->section_count == 0)
        return mistake(parser->reading, parser->line_number,
                       "%.60s is in no section: put [daemon] or [radio NAME] above it", key);
    struct section *section = &parser->file->sections[parser->file->section_count - 1];

    section->entries =
        must_realloc(section->entries, (section->entry_count + 1) * sizeof *section->entries);
    struct entry *entry = &section->entries[section->entry_count++];

    *entry = (struct entry){ copy_as_key(key), copy_unquoted(value), parser->line_number };
    replace_all(entry->key, HIDDEN_SEMICOLON, ';');
    replace_all(entry->value, HIDDEN_SEMICOLON, ';');
    const struct entry *first = section_find(section, entry->key);

    return first == entry ||
           mistake(parser->reading, entry->line, "%.60s is already set on line %d: remove one",
                   entry->key, first->line);
}

static int take_from_inih(void *context, UNUSED const char *section, const char *key,
                          const char *value)
{
    struct parser *parser = context;

    parser->failed = !add_entry(parser, key, value);
    return !parser->failed;
}

bool ini_file_read(struct reading *reading, const char *bytes, size_t count, struct ini_file *file)
{
    struct text decoded = { 0 };

    saved_text_decode(bytes, count, &decoded);
    struct parser parser = { .reading = reading, .file = file, .at = text_string(&decoded) };

    parser.end = parser.at + decoded.length;
#ifdef HAVE_INI_MAX_LINE
    ini_max_line = LINE_SIZE;
#endif
    int bad_line = ini_parse_stream(feed_inih, &parser, take_from_inih, &parser);

    text_free(&parser.line);
    text_free(&decoded);
    if (bad_line != 0 && !parser.failed)
        return mistake(reading, bad_line, "cannot read this line: write KEY = VALUE");
    return !parser.failed;
}

void ini_file_free(struct ini_file *file)
{
    for (size_t i = 0; i < file->section_count; i++) {
        struct section *section = &file->sections[i];

        for (size_t j = 0; j < section->entry_count; j++) {
            free(section->entries[j].key);
            free(section->entries[j].value);
        }
        free(section->entries);
        free(section->kind);
        free(section->name);
    }
    free(file->sections);
}

const struct entry *section_find(const struct section *section, const char *key)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (strcmp(section->entries[i].key, key) == 0)
            return &section->entries[i];
    }
    return NULL;
}

int section_line_of(const struct section *section, const char *key)
{
    const struct entry *entry = key ? section_find(section, key) : NULL;

    return entry ? entry->line : section->line;
}

void ini_write_entry(const char *key, const char *value, struct text *out)
{
    size_t length = strlen(value);
    bool plain = length > 0 && !strpbrk(value, ";#") && !is_quote(value[0]) && value[0] != ' ' &&
                 value[length - 1] != ' ';
    const char *quote = plain ? "" : strchr(value, '"') ? "'" : "\"";

    text_printf(out, "%s = %s%s%s\n", key, quote, value, quote);
}

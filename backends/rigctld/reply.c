#include "backends/rigctld/reply.h"

#include <string.h>
#include <strings.h>

#define CODE_MAX 999

static bool begins(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

static void copy_word(char *to, const char *from, size_t length)
{
    string_format(to, REPLY_WORD_SIZE, "%.*s", length < REPLY_WORD_SIZE ? (int)length : 0, from);
}

static const char *last_word(const char *line)
{
    const char *space = strrchr(line, ' ');

    return space ? space + 1 : "";
}

static void begin_reply(struct reply_reader *reader, const char *name, size_t length)
{
    const char *last = last_word(reader->line);

    memset(&reader->reply, 0, sizeof reader->reply);
    copy_word(reader->reply.name, name, length);
    copy_word(reader->reply.last_argument, last, strlen(last));
}

static void add_value(struct reply *reply, const char *value)
{
    if (reply->value_count < REPLY_VALUES_MAX)
        copy_word(reply->values[reply->value_count++], value, strlen(value));
}

static bool is_heading(const char *line)
{
    return (begins(line, "get_") || begins(line, "set_") || begins(line, "dump_")) &&
           line[strspn(line, "abcdefghijklmnopqrstuvwxyz_")] == ':';
}

static bool end_reply(struct reply_reader *reader, const char *number)
{
    int64_t code = 0;
    bool was_inside = reader->inside;

    if (!decimal_parse(number, 1, &code) || code < -CODE_MAX || code > CODE_MAX)
        code = -CODE_MAX;
    if (!was_inside)
        begin_reply(reader, "", 0);
    reader->inside = false;
    reader->reply.code = (int)(code > 0 ? -code : code);
    return was_inside || code != 0;
}

/* True if the line completes a reply. */
static bool take_line(struct reply_reader *reader, const char *line)
{
    const char *label_end = strstr(line, ": ");

    /* This one is a single line: "ChkVFO: 0", or "CHKVFO 0" from Hamlib 3. */
    if (strncasecmp(line, "chkvfo", strlen("chkvfo")) == 0) {
        begin_reply(reader, "chk_vfo", strlen("chk_vfo"));
        add_value(&reader->reply, last_word(line));
        reader->inside = false;
        return true;
    }
    if (begins(line, "RPRT "))
        return end_reply(reader, line + strlen("RPRT "));
    if (is_heading(line)) {
        begin_reply(reader, line, strcspn(line, ":"));
        reader->inside = true;
    } else if (reader->inside && strcmp(reader->reply.name, "dump_state") == 0) {
        abilities_take_line(&reader->reply.abilities, line);
    } else if (reader->inside) {
        add_value(&reader->reply, label_end ? label_end + 2 : line);
    }
    return false;
}

const struct reply *reply_take_byte(struct reply_reader *reader, uint8_t byte)
{
    if (byte != '\n') {
        if (byte != '\r' && reader->length < REPLY_LINE_MAX)
            reader->line[reader->length++] = (char)(byte < ' ' || byte > '~' ? '?' : byte);
        return NULL;
    }
    while (reader->length > 0 && reader->line[reader->length - 1] == ' ')
        reader->length--;
    reader->line[reader->length] = '\0';
    reader->length = 0;
    return take_line(reader, reader->line) ? &reader->reply : NULL;
}

const char *reply_code_text(int code)
{
    static const char *const texts[] = {
        [1] = "invalid value",
        [2] = "invalid configuration",
        [4] = "not implemented",
        [5] = "the radio timed out",
        [6] = "the radio cannot be reached",
        [8] = "protocol error",
        [9] = "rejected",
        [11] = "not available",
        [13] = "bus error",
        [14] = "bus busy",
        [16] = "invalid VFO",
        [17] = "out of range",
        [20] = "the radio is off",
    };

    return code < 0 && code > -(int)COUNT_OF(texts) && texts[-code] ? texts[-code] : "failed";
}

#include "protocol/json/write.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/utf8.h"

static bool is_plain_ascii(unsigned char byte)
{
    return byte >= ' ' && byte < 0x80 && byte != '"' && byte != '\\';
}

/* Adds one character that is not plain ASCII, and returns how many bytes it had. */
static size_t add_special(struct text *out, const char *at)
{
    unsigned char byte = (unsigned char)*at;
    size_t length = byte < 0x80 ? 1 : utf8_char_length(at, strnlen(at, 4));

    if (length > 1)
        text_add_bytes(out, at, length);
    else if (byte == '"' || byte == '\\')
        text_printf(out, "\\%c", byte);
    else
        text_printf(out, "\\u%04x", length > 0 ? byte : 0xFFFDU);
    return length > 0 ? length : 1;
}

static void add_quoted(struct text *out, const char *string)
{
    text_add_char(out, '"');
    for (const char *at = string; *at;) {
        const char *plain = at;

        while (is_plain_ascii((unsigned char)*at))
            at++;
        text_add_bytes(out, plain, (size_t)(at - plain));
        if (*at)
            at += add_special(out, at);
    }
    text_add_char(out, '"');
}

static void begin(struct text *out, const char *key)
{
    const char *last = out->length > 0 ? &out->data[out->length - 1] : "\n";

    if (*last != '{' && *last != '[' && *last != '\n')
        text_add_char(out, ',');
    if (key) {
        add_quoted(out, key);
        text_add_char(out, ':');
    }
}

void json_open(struct text *out, const char *key, char bracket)
{
    begin(out, key);
    text_add_char(out, bracket);
}

void json_close(struct text *out, char bracket)
{
    text_add_char(out, bracket);
}

void json_raw(struct text *out, const char *key, const char *json)
{
    begin(out, key);
    text_add(out, json);
}

void json_bool(struct text *out, const char *key, bool truth)
{
    json_raw(out, key, truth ? "true" : "false");
}

void json_int(struct text *out, const char *key, int64_t number)
{
    begin(out, key);
    text_printf(out, "%" PRId64, number);
}

void json_hz(struct text *out, const char *key, freq_t freq)
{
    json_raw(out, key, freq_in_hz(freq).text);
}

void json_seconds(struct text *out, const char *key, nanos duration)
{
    /* Seconds print as Hz do, once they are in the same unit. */
    if (duration == NEVER)
        json_raw(out, key, "null");
    else
        json_hz(out, key, duration / MILLISECONDS * (HZ / 1000));
}

void json_string(struct text *out, const char *key, const char *string)
{
    begin(out, key);
    add_quoted(out, string);
}

void json_string_or_null(struct text *out, const char *key, const char *string)
{
    if (string && *string)
        json_string(out, key, string);
    else
        json_raw(out, key, "null");
}

void json_value(struct text *out, const char *key, const struct value *value)
{
    switch (value->kind) {
    case VALUE_NONE:
    case VALUE_FILE:
        json_raw(out, key, "null");
        break;
    case VALUE_BOOL:
        json_bool(out, key, value->number);
        break;
    case VALUE_INT:
        json_int(out, key, value->number);
        break;
    case VALUE_FREQ:
        json_hz(out, key, value->number);
        break;
    case VALUE_SECONDS:
        json_seconds(out, key, value->number);
        break;
    case VALUE_TEXT:
        json_string(out, key, value->text);
        break;
    }
}

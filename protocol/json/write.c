#include "protocol/json/write.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/utf8.h"

static void add_quoted(struct text *out, const char *string)
{
    const char *end = string + strlen(string);
    const char *plain = string;

    text_add_char(out, '"');
    for (const char *at = string; at < end;) {
        unsigned char byte = (unsigned char)*at;
        size_t length = byte < 0x80 ? 1 : utf8_char_length(at, (size_t)(end - at));

        if (length > 0 && byte >= ' ' && byte != '"' && byte != '\\') {
            at += length;
            continue;
        }
        text_add_bytes(out, plain, (size_t)(at - plain));
        if (byte == '"' || byte == '\\')
            text_printf(out, "\\%c", byte);
        else
            text_printf(out, "\\u%04x", length > 0 ? byte : 0xFFFDU);
        plain = ++at;
    }
    text_add_bytes(out, plain, (size_t)(end - plain));
    text_add_char(out, '"');
}

static void begin(struct text *out, const char *key)
{
    if (out->length > 0 && !strchr("{[\n", out->data[out->length - 1]))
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

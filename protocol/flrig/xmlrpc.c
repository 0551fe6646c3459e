#include "protocol/flrig/xmlrpc.h"

#include <expat.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define SPACE " \t\r\n"
#define CLIENT_ID "<?clientid="
#define OPENING "<?xml version=\"1.0\"?>\r\n<methodResponse>"
#define CLOSING "</methodResponse>\r\n"

enum place { OUTSIDE, IN_CALL, IN_NAME, IN_PARAMS, IN_PARAM, IN_VALUE, IN_TYPE };

static const struct element {
    const char *name;
    enum place parent, place;
} elements[] = {
    { "methodCall", OUTSIDE, IN_CALL }, { "methodName", IN_CALL, IN_NAME },
    { "params", IN_CALL, IN_PARAMS },   { "param", IN_PARAMS, IN_PARAM },
    { "value", IN_PARAM, IN_VALUE },    { "string", IN_VALUE, IN_TYPE },
    { "double", IN_VALUE, IN_TYPE },    { "i4", IN_VALUE, IN_TYPE },
    { "int", IN_VALUE, IN_TYPE },       { "i8", IN_VALUE, IN_TYPE },
    { "boolean", IN_VALUE, IN_TYPE },   { "nil", IN_VALUE, IN_TYPE },
};

struct reader {
    XML_Parser parser;
    enum place place;
    struct text name, argument;
    int values, types;
    struct outcome *outcome;
};

static void give_up(struct reader *reader, const char *what)
{
    if (reader->outcome->reason == REASON_OK)
        outcome_set(reader->outcome, REASON_BAD_REQUEST,
                    "a call has a methodName and at most one plain value, and no place for %.40s",
                    what);
    XML_StopParser(reader->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes UNUSED)
{
    struct reader *reader = context;

    for (size_t i = 0; i < COUNT_OF(elements); i++) {
        if (elements[i].parent != reader->place || strcmp(elements[i].name, name) != 0)
            continue;
        reader->place = elements[i].place;
        reader->values += reader->place == IN_VALUE;
        reader->types += reader->place == IN_TYPE;
        if (reader->values > 1 || reader->types > 1)
            give_up(reader, "a second value");
        return;
    }
    give_up(reader, name);
}

static void on_end(void *context, const char *name UNUSED)
{
    struct reader *reader = context;

    for (size_t i = 0; i < COUNT_OF(elements); i++) {
        if (elements[i].place == reader->place) {
            reader->place = elements[i].parent;
            return;
        }
    }
}

static void on_text(void *context, const char *bytes, int count)
{
    struct reader *reader = context;

    if (reader->place == IN_NAME)
        text_add_bytes(&reader->name, bytes, (size_t)count);
    else if (reader->place >= IN_VALUE)
        text_add_bytes(&reader->argument, bytes, (size_t)count);
}

/* With no DTD there are no entities either. */
static void on_doctype(void *context, const char *name UNUSED, const char *system UNUSED,
                       const char *public UNUSED, int has_subset UNUSED)
{
    give_up(context, "a DOCTYPE");
}

/* Hamlib and fldigi name themselves in an instruction that is not XML, so the parser skips it. */
static bool parse(struct reader *reader, const char *xml, size_t length, struct xmlrpc_call *call)
{
    const char *end = xml + length;
    const char *id = memmem(xml, length, CLIENT_ID, strlen(CLIENT_ID));
    const char *id_end = id ? memmem(id + 2, (size_t)(end - id) - 2, "?>", 2) : NULL;

    if (id_end) {
        const char *name = id + strlen(CLIENT_ID);

        string_format(call->client_id, sizeof call->client_id, "%.*s", (int)(id_end - name), name);
        if (XML_Parse(reader->parser, xml, (int)(id - xml), XML_FALSE) != XML_STATUS_OK)
            return false;
        xml = id_end + 2;
    }
    return XML_Parse(reader->parser, xml, (int)(end - xml), XML_TRUE) == XML_STATUS_OK;
}

static bool take_trimmed(char *to, const struct text *from, struct outcome *outcome)
{
    const char *start = text_string(from) + strspn(text_string(from), SPACE);
    size_t length = strlen(start);

    while (length > 0 && strchr(SPACE, start[length - 1]))
        length--;
    if (length > XMLRPC_TEXT_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a name or a value may have at most %d bytes",
                            XMLRPC_TEXT_MAX);
    string_copy(to, length + 1, start);
    return true;
}

bool xmlrpc_read(const char *xml, size_t length, struct xmlrpc_call *call, struct outcome *outcome)
{
    struct reader reader = { .parser = XML_ParserCreate(NULL), .outcome = outcome };

    *call = (struct xmlrpc_call){ 0 };
    *outcome = outcome_ok;
    if (!reader.parser)
        return outcome_fail(outcome, REASON_LIMIT, "there is no memory left to read the call");
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);

    bool good = parse(&reader, xml, length, call) &&
                take_trimmed(call->method, &reader.name, outcome) &&
                take_trimmed(call->argument, &reader.argument, outcome);
    if (!good && outcome->reason == REASON_OK)
        outcome_set(outcome, REASON_BAD_REQUEST, "the call is not XML: %s",
                    XML_ErrorString(XML_GetErrorCode(reader.parser)));
    call->has_argument = call->argument[0] != '\0';
    text_free(&reader.name);
    text_free(&reader.argument);
    XML_ParserFree(reader.parser);
    return good;
}

/* With no <string>, as flrig writes it: Hamlib reads nothing else. */
void xmlrpc_string(struct text *out, const char *format, ...)
{
    char string[512];
    va_list args;

    va_start(args, format);
    vsnprintf(string, sizeof string, format, args);
    va_end(args);
    text_add(out, "<value>");
    for (const char *at = string; *at; at++) {
        if (strchr("<>&", *at))
            text_add(out, *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&amp;");
        else
            text_add_char(out, *at);
    }
    text_add(out, "</value>");
}

void xmlrpc_int(struct text *out, int number)
{
    text_printf(out, "<value><i4>%d</i4></value>", number);
}

void xmlrpc_open_array(struct text *out)
{
    text_add(out, "<value><array><data>");
}

void xmlrpc_close_array(struct text *out)
{
    text_add(out, "</data></array></value>");
}

void xmlrpc_result(struct text *out, const struct text *value)
{
    text_printf(out, OPENING "<params><param>\r\n\t%s\r\n</param></params>" CLOSING,
                value->length > 0 ? value->data : "<value></value>");
}

void xmlrpc_fault(struct text *out, const struct outcome *failure)
{
    text_add(out, OPENING "<fault>\r\n\t<value><struct><member><name>faultCode</name>");
    xmlrpc_int(out, -1);
    text_add(out, "</member><member><name>faultString</name>");
    /* Hamlib takes a fault for success unless it has this word. */
    xmlrpc_string(out, "%s%s", failure->message,
                  strstr(failure->message, "unknown") ? "" : " (refused or unknown)");
    text_add(out, "</member></struct></value>\r\n</fault>" CLOSING);
}

#include "protocol/flrig/http.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t"
#define DIGITS "0123456789"

struct head {
    const char *hosts;
    struct http_request *request;
    bool has_length, is_xml, expects_continue;
};

#define refuse(head, ...) outcome_fail(&(head)->request->refusal, __VA_ARGS__)

static bool lists(const char *list, const char *word)
{
    while (*(list += strspn(list, BLANKS ","))) {
        size_t length = strcspn(list, BLANKS ",");

        if (length == strlen(word) && strncasecmp(list, word, length) == 0)
            return true;
        list += length;
    }
    return false;
}

/* A stranger can point a public name at this computer, and its pages then count as our own. */
static bool is_private_name(const char *name)
{
    static const char *const endings[] = { ".local", ".localhost", ".localdomain",
                                           ".lan",   ".internal",  ".home.arpa" };
    size_t length = strlen(name);

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t ending = strlen(endings[i]);

        if (length > ending && strcasecmp(name + length - ending, endings[i]) == 0)
            return true;
    }
    return !strchr(name, '.') || strspn(name, DIGITS ".") == length;
}

static bool read_host(struct head *head, char *value)
{
    if (value[0] == '[')
        return true;
    value[strcspn(value, ":")] = '\0';
    return is_private_name(value) || lists(head->hosts, value) ||
           refuse(head, REASON_DENIED,
                  "the request is for \"%.100s\", as one from a web page could be; if that is this "
                  "computer, add it to flrig_hosts",
                  value);
}

static bool read_length(struct head *head, char *value)
{
    if (head->has_length || !value[0] || value[strspn(value, DIGITS)])
        return refuse(head, REASON_BAD_REQUEST, "Content-Length must be one whole number");
    unsigned long length = strtoul(value, NULL, 10);

    if (length > HTTP_BODY_MAX)
        return refuse(head, REASON_LIMIT, "a call may have at most %d bytes", HTTP_BODY_MAX);
    head->has_length = true;
    head->request->body_length = length;
    return true;
}

/* A page can send no other type than a form's without asking first. */
static bool read_type(struct head *head, char *value)
{
    value[strcspn(value, BLANKS ";")] = '\0';
    head->is_xml = lists("text/xml application/xml", value);
    return true;
}

static bool read_encoding(struct head *head, char *value UNUSED)
{
    return refuse(head, REASON_BAD_REQUEST, "send Content-Length, and no Transfer-Encoding");
}

static bool read_connection(struct head *head, char *value)
{
    if (lists(value, "close") || lists(value, "keep-alive"))
        head->request->closes = lists(value, "close");
    return true;
}

static bool read_expect(struct head *head, char *value)
{
    head->expects_continue = lists(value, "100-continue");
    return true;
}

static bool read_agent(struct head *head, char *value)
{
    string_copy(head->request->agent, sizeof head->request->agent, value);
    return true;
}

static bool read_header(struct head *head, char *line)
{
    static const struct {
        const char *name;
        bool (*read)(struct head *head, char *value);
    } headers[] = {
        { "Host", read_host },
        { "Content-Length", read_length },
        { "Content-Type", read_type },
        { "Transfer-Encoding", read_encoding },
        { "Connection", read_connection },
        { "Expect", read_expect },
        { "User-Agent", read_agent },
    };
    char *colon = line + strcspn(line, BLANKS ":");

    if (colon == line || *colon != ':')
        return refuse(head, REASON_BAD_REQUEST, "\"%.40s\" is no HTTP header", line);
    *colon = '\0';
    if (lists("Origin Referer", line) || strncasecmp(line, "Sec-Fetch-", strlen("Sec-Fetch-")) == 0)
        return refuse(head, REASON_DENIED, "the header %.40s shows a web page, which may not call",
                      line);
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        if (strcasecmp(line, headers[i].name) == 0)
            return headers[i].read(head, colon + 1 + strspn(colon + 1, BLANKS));
    }
    return true;
}

static bool read_request_line(struct head *head, const char *line)
{
    const char *version = strrchr(line, ' ');

    if (strncmp(line, "POST /", strlen("POST /")) != 0 || !lists("HTTP/1.0 HTTP/1.1", version + 1))
        return refuse(head, REASON_BAD_REQUEST,
                      "this is shackd's flrig port, which takes XML-RPC by HTTP POST");
    head->request->closes = strcmp(version, " HTTP/1.0") == 0;
    return true;
}

/* Line by line, so that a client of another protocol is told at once. HTTP_REQUEST if the head is
 * whole; the request's size is then the head's. */
static enum http_result read_lines(struct head *head, const char *input, size_t length)
{
    struct http_request *request = head->request;
    size_t window = length < HTTP_HEAD_MAX ? length : HTTP_HEAD_MAX;
    char line[HTTP_HEAD_MAX];
    bool begun = false;

    for (const char *end; (end = memchr(input + request->size, '\n', window - request->size));) {
        size_t count = (size_t)(end - input) - request->size;

        memcpy(line, input + request->size, count);
        request->size += count + 1;
        while (count > 0 && strchr(BLANKS "\r", line[count - 1]))
            count--;
        line[count] = '\0';
        if (count == 0 && begun)
            return HTTP_REQUEST;
        if (count > 0 && !(begun ? read_header(head, line) : read_request_line(head, line)))
            return HTTP_REFUSED;
        begun |= count > 0;
    }
    if (length < HTTP_HEAD_MAX)
        return HTTP_INCOMPLETE;
    outcome_set(&request->refusal, REASON_LIMIT, "the headers may have at most %d bytes",
                HTTP_HEAD_MAX);
    return HTTP_REFUSED;
}

static bool check_head(struct head *head)
{
    if (!head->is_xml)
        return refuse(head, REASON_DENIED,
                      "send Content-Type: text/xml, which shows that it is no web page's form");
    return head->has_length || refuse(head, REASON_BAD_REQUEST, "send Content-Length");
}

enum http_result http_scan(const char *input, size_t length, const char *hosts,
                           struct http_request *request)
{
    struct head head = { .hosts = hosts, .request = request };

    *request = (struct http_request){ 0 };
    enum http_result result = read_lines(&head, input, length);

    if (result != HTTP_REQUEST)
        return result;
    if (!check_head(&head))
        return HTTP_REFUSED;
    request->body = input + request->size;
    request->size += request->body_length;
    if (length >= request->size)
        return HTTP_REQUEST;
    return head.expects_continue ? HTTP_AWAITS_CONTINUE : HTTP_INCOMPLETE;
}

static void write_head(struct text *out, const char *status, const char *type, size_t length,
                       bool closes)
{
    text_printf(out, "HTTP/1.1 %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\n%s\r\n", status,
                type, length, closes ? "Connection: close\r\n" : "");
}

void http_write_reply(struct text *out, const struct text *xml, bool closes)
{
    write_head(out, "200 OK", "text/xml", xml->length, closes);
    text_add(out, text_string(xml));
}

void http_write_refusal(struct text *out, const struct outcome *refusal)
{
    const char *status = refusal->reason == REASON_DENIED  ? "403 Forbidden"
                         : refusal->reason == REASON_LIMIT ? "413 Content Too Large"
                                                           : "400 Bad Request";

    write_head(out, status, "text/plain; charset=utf-8", strlen(refusal->message) + 1, true);
    text_printf(out, "%s\n", refusal->message);
}

#include "clients/shackctl/remote/websocket.h"

#include <openssl/evp.h>
#include <openssl/rand.h>
#include <openssl/sha.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define KEY_SUFFIX "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
#define HEAD_BYTES_MAX 16384
#define FINAL 0x80
#define MASKED 0x80
#define LENGTH_IN_2_BYTES 126
#define LENGTH_IN_8_BYTES 127

enum opcode { OP_CONTINUATION = 0, OP_TEXT = 1, OP_CLOSE = 8, OP_PING = 9, OP_PONG = 10 };

struct frame {
    size_t head_size;
    uint64_t length;
};

void ws_client_open(struct ws_client *ws, const char *authority, struct text *out)
{
    unsigned char nonce[16], key[32], digest[SHA_DIGEST_LENGTH];
    char joined[sizeof key + sizeof KEY_SUFFIX];

    RAND_bytes(nonce, sizeof nonce);
    EVP_EncodeBlock(key, nonce, sizeof nonce);
    string_format(joined, sizeof joined, "%s" KEY_SUFFIX, (const char *)key);
    SHA1((const unsigned char *)joined, strlen(joined), digest);
    EVP_EncodeBlock((unsigned char *)ws->accept, digest, sizeof digest);
    text_printf(out,
                "GET /ws HTTP/1.1\r\nHost: %s\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                "Sec-WebSocket-Key: %s\r\nSec-WebSocket-Version: 13\r\n\r\n",
                authority, (const char *)key);
}

static void add_frame(enum opcode opcode, const char *payload, size_t length, struct text *out)
{
    int extra = length < LENGTH_IN_2_BYTES ? 0 : length <= UINT16_MAX ? 2 : 8;
    size_t first = extra == 0 ? length : extra == 2 ? LENGTH_IN_2_BYTES : LENGTH_IN_8_BYTES;
    unsigned char mask[4];

    RAND_bytes(mask, sizeof mask);
    text_add_char(out, (char)(FINAL | opcode));
    text_add_char(out, (char)(MASKED | first));
    while (extra-- > 0)
        text_add_char(out, (char)((uint64_t)length >> (8 * extra)));
    text_add_bytes(out, mask, sizeof mask);
    for (size_t i = 0; i < length; i++)
        text_add_char(out, (char)(payload[i] ^ mask[i % sizeof mask]));
}

void ws_client_send(const char *message, struct text *out)
{
    add_frame(OP_TEXT, message, strlen(message), out);
}

void ws_client_say_goodbye(struct text *out)
{
    add_frame(OP_CLOSE, "\x03\xe8", 2, out);
}

/* Its value, among the headers before `end`. Empty if it is not there. */
static const char *find_header(const char *head, const char *end, const char *name)
{
    const char *found = strcasestr(head, name);

    if (!found || found >= end)
        return "";
    found += strlen(name);
    return found + strspn(found, " \t");
}

/* shackd says why in a line of plain text. True while that has yet to come. */
static bool read_refusal(const char *head, const char *end, struct outcome *outcome)
{
    const char *status = head + strcspn(head, " ");
    bool explained = strncasecmp(find_header(head, end, "\ncontent-type:"), "text/plain", 10) == 0;
    const char *why = explained ? end + 4 : "is that shackd's web_port?";

    if (explained && !strchr(why, '\n') && strlen(head) <= HEAD_BYTES_MAX)
        return true;
    return outcome_fail(outcome, strncmp(status, " 4", 2) == 0 ? REASON_DENIED : REASON_OFFLINE,
                        "it answered%.*s: %.*s", (int)strcspn(status, "\r"), status,
                        (int)strcspn(why, "\r\n"), why);
}

static bool read_head(struct ws_client *ws, struct text *in, struct outcome *outcome)
{
    const char *head = text_string(in);
    const char *end = strstr(head, "\r\n\r\n");

    if (strncmp(head, "HTTP/", in->length < 5 ? in->length : 5) != 0 ||
        (!end && in->length > HEAD_BYTES_MAX))
        return outcome_fail(outcome, REASON_OFFLINE,
                            "its answer is not HTTP; is that shackd's web_port?");
    if (!end)
        return true;
    if (strncmp(head + strcspn(head, " "), " 101", 4) != 0)
        return read_refusal(head, end, outcome);
    if (strncmp(find_header(head, end, "\nsec-websocket-accept:"), ws->accept,
                strlen(ws->accept)) != 0)
        return outcome_fail(outcome, REASON_OFFLINE, "it answered the WebSocket's key wrongly");
    text_drop_front(in, (size_t)(end + 4 - head));
    ws->open = true;
    return true;
}

static bool measure_frame(const unsigned char *bytes, size_t count, struct frame *frame)
{
    if (count < 2)
        return false;
    unsigned first = bytes[1] & (MASKED - 1);
    size_t extra = first == LENGTH_IN_8_BYTES ? 8 : first == LENGTH_IN_2_BYTES ? 2 : 0;

    *frame = (struct frame){ 2 + extra, extra ? 0 : first };
    for (size_t i = 2; i < frame->head_size && i < count; i++)
        frame->length = frame->length << 8 | bytes[i];
    return count >= frame->head_size;
}

static void finish_message(struct ws_client *ws, struct text *lines)
{
    /* To JSON the two are the same, and only the message's end may end the line. */
    for (size_t i = 0; i < ws->message.length; i++) {
        if (ws->message.data[i] == '\n')
            ws->message.data[i] = '\r';
    }
    text_add_char(&ws->message, '\n');
    text_add_bytes(lines, ws->message.data, ws->message.length);
    text_clear(&ws->message);
}

static bool take_frame(struct ws_client *ws, unsigned first, const char *payload, size_t length,
                       struct text *lines, struct text *out)
{
    switch (first & ~(unsigned)FINAL) {
    case OP_TEXT:
    case OP_CONTINUATION:
        text_add_bytes(&ws->message, payload, length);
        if (first & FINAL)
            finish_message(ws, lines);
        return true;
    case OP_PING:
        add_frame(OP_PONG, payload, length, out);
        return true;
    case OP_PONG:
        return true;
    default:
        return false;
    }
}

bool ws_client_receive(struct ws_client *ws, struct text *in, struct text *lines, struct text *out,
                       struct outcome *outcome)
{
    const unsigned char *bytes;
    struct frame frame;
    size_t used = 0;

    if (!ws->open && !read_head(ws, in, outcome))
        return false;
    while (ws->open && measure_frame(bytes = (const unsigned char *)text_string(in) + used,
                                     in->length - used, &frame)) {
        if (frame.length > MESSAGE_BYTES_MAX - ws->message.length)
            return outcome_fail(outcome, REASON_OFFLINE, "it sent a message of more than %zu bytes",
                                MESSAGE_BYTES_MAX);
        if (in->length - used - frame.head_size < frame.length)
            break;
        if ((bytes[1] & MASKED) || !take_frame(ws, bytes[0], (const char *)bytes + frame.head_size,
                                               (size_t)frame.length, lines, out))
            return outcome_fail(outcome, REASON_OFFLINE, "%s",
                                bytes[0] == (FINAL | OP_CLOSE) ? "the other end closed it"
                                                               : "it sent a frame that is no text");
        used += frame.head_size + (size_t)frame.length;
    }
    text_drop_front(in, used);
    return true;
}

void ws_client_release(struct ws_client *ws)
{
    text_free(&ws->message);
    *ws = (struct ws_client){ 0 };
}

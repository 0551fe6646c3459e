#include "backends/fe5680a/link.h"

#include <string.h>

#define WORD_REQUEST_SIZE (sizeof "F=2ABB5040\r" - 1)

static nanos byte_times(size_t count)
{
    return serial_time(FE5680A_SERIAL, count);
}

/* Long enough for an LF to follow the last CR. */
static nanos turn_round_time(void)
{
    return byte_times(2);
}

nanos fe5680a_link_word_time(const struct fe5680a_settings *settings)
{
    nanos exact = byte_times(1 + WORD_REQUEST_SIZE) + settings->ok_wait + turn_round_time();

    return (exact + MILLISECONDS - 1) / MILLISECONDS * MILLISECONDS;
}

nanos fe5680a_link_reading_time(const struct fe5680a_settings *settings)
{
    return byte_times(FE5680A_HEADER_SIZE) + settings->reply_timeout + turn_round_time();
}

/* Requests */

static size_t send_line(struct fe5680a_link *link, const char *command, const char *argument)
{
    char line[16];

    string_format(line, sizeof line, "%s%s%s\r", link->stray_bytes ? "\r" : "", command, argument);
    link->stray_bytes = false;
    port_write(link->port, line, strlen(line));
    return strlen(line);
}

static size_t send_frame(struct fe5680a_link *link, enum fe5680a_frame command, int64_t count)
{
    uint8_t frame[FE5680A_FRAME_SIZE];
    size_t size = fe5680a_build_frame(command, (int32_t)count, frame);

    link->stray_bytes = true;
    port_write(link->port, frame, size);
    return size;
}

static size_t send_request(struct fe5680a_link *link, int64_t number)
{
    switch (link->request) {
    case REQUEST_STATUS:
        return send_line(link, "S", "");
    case REQUEST_WORD:
        return send_line(link, "F=", word_in_hex((uint32_t)number).text);
    case REQUEST_STORE:
        return send_line(link, "E", "");
    case REQUEST_OFFSET:
        return send_frame(link, FRAME_READ_OFFSET, 0);
    case REQUEST_SET_OFFSET:
        return send_frame(link, FRAME_SET_OFFSET, number);
    default:
        return send_frame(link, FRAME_STORE_OFFSET, number);
    }
}

static nanos patience(const struct fe5680a_link *link)
{
    if (link->request == REQUEST_STATUS || link->request == REQUEST_OFFSET)
        return link->settings->reply_timeout;
    if (link->request == REQUEST_STORE || link->request == REQUEST_STORE_OFFSET)
        return link->settings->store_wait;
    return link->settings->ok_wait;
}

void fe5680a_link_begin(struct fe5680a_link *link, enum request request, int64_t number)
{
    link->request = request;
    link->state = LINK_SENDING;
    link->heard = link->answered = false;
    link->length = 0;
    memset(link->last_bytes, 0, sizeof link->last_bytes);

    nanos sent = port_now(link->port) + byte_times(send_request(link, number));

    link->give_up = sent + patience(link);
    port_set_deadline(link->port, sent);
}

/* Replies */

static void turn_round(struct fe5680a_link *link)
{
    link->answered = true;
    link->state = LINK_TURNING_ROUND;
    port_wait(link->port, turn_round_time());
}

/* Other lines are an echo, or noise. So is an OK ahead of the status: it is a word's, come late. */
static void take_line(struct fe5680a_link *link)
{
    bool is_ok = link->length >= 2 && strstr(link->line, "OK");

    if (link->request == REQUEST_STATUS && fe5680a_parse_status(link->line, &link->status))
        link->answered = true;
    if (is_ok && (link->answered || link->request != REQUEST_STATUS))
        turn_round(link);
}

static void take_character(struct fe5680a_link *link, uint8_t byte)
{
    if (byte == '\r' || byte == '\n') {
        link->line[link->length] = '\0';
        take_line(link);
        link->length = 0;
    } else if (byte < ' ' || byte > '~' || link->length == FE5680A_LINE_MAX) {
        link->length = 0;
    } else {
        link->line[link->length++] = (char)byte;
    }
}

static void take_frame_byte(struct fe5680a_link *link, uint8_t byte)
{
    memmove(link->last_bytes, link->last_bytes + 1, FE5680A_FRAME_SIZE - 1);
    link->last_bytes[FE5680A_FRAME_SIZE - 1] = byte;
    if (fe5680a_parse_offset(link->last_bytes, &link->offset))
        turn_round(link);
}

void fe5680a_link_bytes(struct fe5680a_link *link, const uint8_t *bytes, size_t count)
{
    link->heard = true;
    link->last_heard = port_now(link->port);
    for (size_t i = 0; i < count; i++) {
        if (link->state != LINK_SENDING && link->state != LINK_LISTENING)
            return;
        if (link->request == REQUEST_OFFSET)
            take_frame_byte(link, bytes[i]);
        else if (link->request < REQUEST_OFFSET)
            take_character(link, bytes[i]);
    }
}

enum link_progress fe5680a_link_deadline(struct fe5680a_link *link)
{
    if (link->state == LINK_SENDING) {
        link->state = LINK_LISTENING;
        port_set_deadline(link->port, link->give_up);
        return LINK_SENT;
    }
    if (link->request == REQUEST_STATUS && !link->answered)
        link->stray_bytes = true; /* its CR may be what was lost */
    link->state = LINK_IDLE;
    return LINK_ENDED;
}

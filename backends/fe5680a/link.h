/* One exchange on the half-duplex line: a request, and the wait for whatever answers it. */
#pragma once

#include "backends/fe5680a/settings.h"
#include "backends/fe5680a/wire_format.h"

#define FE5680A_LINE_MAX 100

enum request {
    REQUEST_STATUS,
    REQUEST_WORD,
    REQUEST_STORE,
    REQUEST_OFFSET,
    REQUEST_SET_OFFSET,
    REQUEST_STORE_OFFSET,
};

enum link_state { LINK_IDLE, LINK_SENDING, LINK_LISTENING, LINK_TURNING_ROUND };
enum link_progress { LINK_SENT, LINK_ENDED };

struct fe5680a_link {
    struct port *port;
    const struct fe5680a_settings *settings;
    enum link_state state;
    enum request request;
    nanos give_up;
    bool stray_bytes; /* the unit may hold the start of a line that is no command */

    /* How the exchange went. `status` or `offset` is good if it was `answered`. */
    bool heard, answered;
    struct fe5680a_status status;
    int32_t offset;
    nanos last_heard;

    char line[FE5680A_LINE_MAX + 1];
    size_t length;
    uint8_t last_bytes[FE5680A_FRAME_SIZE];
};

/* The link owns the port's deadline until LINK_ENDED. `number` is the word or the count. */
void fe5680a_link_begin(struct fe5680a_link *link, enum request request, int64_t number);
void fe5680a_link_bytes(struct fe5680a_link *link, const uint8_t *bytes, size_t count);

/* Gives LINK_SENT once the request has left the wire, and then LINK_ENDED. */
enum link_progress fe5680a_link_deadline(struct fe5680a_link *link);

/* The longest that the line is taken up by a word, and by a reading. */
nanos fe5680a_link_word_time(const struct fe5680a_settings *settings);
nanos fe5680a_link_reading_time(const struct fe5680a_settings *settings);

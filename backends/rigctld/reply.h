/* Reads a server's extended replies, which begin with the command's name and end with "RPRT n".
 * The name is what keeps a late reply from being taken for the next one. */
#pragma once

#include "backends/rigctld/abilities.h"

#define REPLY_LINE_MAX                                                                           \
    255                    /* the rest of a longer line is passed over; only tone lists have one \
                            */
#define REPLY_WORD_SIZE 32 /* a longer value reads as empty */
#define REPLY_VALUES_MAX 2

struct reply {
    char name[REPLY_WORD_SIZE];          /* "get_freq"; empty for an error that came without */
    char last_argument[REPLY_WORD_SIZE]; /* as echoed */
    int code;                            /* Hamlib's: 0, or negative */
    char values[REPLY_VALUES_MAX][REPLY_WORD_SIZE]; /* without their labels */
    size_t value_count;
    struct abilities abilities; /* only for dump_state */
};

/* All zeroes is at the start of a stream. */
struct reply_reader {
    char line[REPLY_LINE_MAX + 1];
    size_t length;
    bool inside; /* a reply has begun */
    struct reply reply;
};

/* The reply that this byte completes, valid until the next call; or NULL. */
const struct reply *reply_take_byte(struct reply_reader *reader, uint8_t byte);

/* "timed out", for -5. */
const char *reply_code_text(int code);

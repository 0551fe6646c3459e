/* The replies of the programmable unit, and the frames of the binary one. */
#pragma once

#include "backends/fe5680a/word.h"

#define FE5680A_HEADER_SIZE 4
#define FE5680A_FRAME_SIZE 9

enum fe5680a_frame { FRAME_STORE_OFFSET = 0x2C, FRAME_READ_OFFSET = 0x2D, FRAME_SET_OFFSET = 0x2E };

struct fe5680a_status {
    freq_t reference;
    uint32_t word;
};

/* Reads "R=50255057.012932Hz F=2ABB504000000000". Noise may come before it. */
bool fe5680a_parse_status(const char *line, struct fe5680a_status *status);

/* Returns the frame's size: a read has no count. */
size_t fe5680a_build_frame(enum fe5680a_frame command, int32_t count,
                           uint8_t frame[FE5680A_FRAME_SIZE]);

/* False unless these bytes are the answer to a read, with both checks right. */
bool fe5680a_parse_offset(const uint8_t frame[FE5680A_FRAME_SIZE], int32_t *count);

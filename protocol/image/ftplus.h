/* A firmware image for the FTPLUS CPU of an FT-757GX, a PIC18F452 with a serial bootloader. */
#pragma once

#include "protocol/image/hex.h"

#define FTPLUS_FILE_MAX 1048576
#define FTPLUS_LINES_MAX 196608 /* in bytes; a full flash takes 87 KiB */

/* Checks the whole of an Intel HEX file, and adds to `lines` what the loader is to be sent: records
 * of at most 16 data bytes in the file's order, each ended by CR, the end record last. The loader
 * acknowledges and skips whatever it cannot read, so it is never sent the file itself. */
bool ftplus_image_lines(const void *bytes, size_t count, struct text *lines,
                        struct outcome *outcome);

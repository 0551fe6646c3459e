/* The FS5000's own lines. Transmitter on, RF on and lock are the common LINE_PTT, _KEY and _LOCK.
 */
#pragma once

#include "backends/lines.h"

/* A number on a group of lines is a multiple of the group's first line. */
#define FS5000_F0 MODEL_LINE(0)
#define FS5000_DATA (0xFU * FS5000_F0)
#define FS5000_FC MODEL_LINE(4)
#define FS5000_FMAN MODEL_LINE(5)
#define FS5000_RXON MODEL_LINE(6)
#define FS5000_TDC MODEL_LINE(7)
#define FS5000_NARROW MODEL_LINE(8)
#define FS5000_TUNE MODEL_LINE(9)
#define FS5000_LPF0 MODEL_LINE(10)
#define FS5000_LPF (0x7U * FS5000_LPF0)
#define FS5000_TUNED MODEL_LINE(13)

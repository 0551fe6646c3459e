/* Value Change Dump (IEEE 1364), as PulseView and GTKWave read it. Times are in microseconds. */
#pragma once

#include "protocol/text.h"

#define VCD_WIRES_MAX 32

/* All zeroes is a new one. The caller frees `text`. */
struct vcd {
    struct text text;
    size_t wire_count;
    bool has_values;
    int64_t time;
    uint32_t bits;
};

void vcd_begin(struct vcd *vcd, const char *scope, const char *const *wires, size_t count);

/* Bit 0 is the first wire. A change that is not after the last one is put a microsecond after it,
 * since a viewer would hide it. */
void vcd_change(struct vcd *vcd, int64_t time, uint32_t bits);

void vcd_end(struct vcd *vcd, int64_t time);

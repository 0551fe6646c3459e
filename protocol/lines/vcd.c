#include "protocol/lines/vcd.h"

#include <inttypes.h>

/* Letters only: '#' and '$' are legal, but begin other things too. */
static const char codes[VCD_WIRES_MAX + 1] = "ABCDEFGHIJKLMNOPQRSTUVWYacdefghi";

/* Brackets would make a line a part of a bus. */
static void add_name(struct text *out, const char *name)
{
    for (; *name; name++) {
        char c = *name;
        bool plain = (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');

        if (plain)
            text_add_char(out, c);
        else if (c != ']')
            text_add_char(out, '_');
    }
}

void vcd_begin(struct vcd *vcd, const char *scope, const char *const *wires, size_t count)
{
    struct text *out = &vcd->text;

    vcd->wire_count = count < VCD_WIRES_MAX ? count : VCD_WIRES_MAX;
    text_add(out, "$version shackd " SHACKD_VERSION " trace, format 1 $end\n"
                  "$comment 1 is active, whichever way up the pin is $end\n"
                  "$timescale 1 us $end\n$scope module ");
    add_name(out, scope);
    text_add(out, " $end\n");
    for (size_t i = 0; i < vcd->wire_count; i++) {
        text_printf(out, "$var wire 1 %c ", codes[i]);
        add_name(out, wires[i]);
        text_add(out, " $end\n");
    }
    text_add(out, "$upscope $end\n$enddefinitions $end\n");
}

static void add_time(struct vcd *vcd, int64_t time)
{
    vcd->time = vcd->has_values && time <= vcd->time ? vcd->time + 1 : time;
    text_printf(&vcd->text, "#%" PRId64 "\n", vcd->time);
}

void vcd_change(struct vcd *vcd, int64_t time, uint32_t bits)
{
    uint32_t changed = vcd->has_values ? bits ^ vcd->bits : UINT32_MAX;

    add_time(vcd, time);
    for (size_t i = 0; i < vcd->wire_count; i++) {
        if (changed >> i & 1)
            text_printf(&vcd->text, "%d%c\n", (int)(bits >> i & 1), codes[i]);
    }
    vcd->has_values = true;
    vcd->bits = bits;
}

void vcd_end(struct vcd *vcd, int64_t time)
{
    add_time(vcd, time);
}

/* Operating modes, under Hamlib's names. */
#pragma once

#include "protocol/base.h"

enum mode {
    MODE_AM,
    MODE_CW,
    MODE_USB,
    MODE_LSB,
    MODE_RTTY,
    MODE_FM,
    MODE_WFM,
    MODE_CWR,
    MODE_RTTYR,
    MODE_AMS,
    MODE_PKTLSB,
    MODE_PKTUSB,
    MODE_PKTFM,
    MODE_FMN,
    MODE_COUNT
};

typedef uint32_t mode_set;

#define MODE_BIT(mode) ((mode_set)1 << (mode))

const char *mode_name(enum mode mode);

/* Takes any letter case, and aliases such as "USB-D". */
bool mode_parse(const char *name, enum mode *mode);

uint32_t mode_hamlib_bits(mode_set modes);

struct mode_names {
    char text[MODE_COUNT * 8];
};

/* "AM CW USB", for messages and lists. */
struct mode_names mode_list(mode_set modes);

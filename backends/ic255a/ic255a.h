/* Icom IC-255A: a 2 m FM transceiver with a 4-bit bus on its accessory socket. */
#pragma once

#include "backends/model.h"

extern const struct model ic255a_model;

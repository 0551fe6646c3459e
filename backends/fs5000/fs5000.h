/* FS5000 and SR5000M: a modular HF CW transceiver, worked through its D25 control port. */
#pragma once

#include "backends/model.h"

extern const struct model fs5000_model;

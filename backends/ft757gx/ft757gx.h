/* The Yaesu FT-757GX, with its stock CPU or the FTPLUS replacement. */
#pragma once

#include "backends/model.h"

extern const struct model ft757gx_model;

/* Any radio behind Hamlib's rigctld, or behind another shackd. */
#pragma once

#include "backends/model.h"

extern const struct model rigctld_model;

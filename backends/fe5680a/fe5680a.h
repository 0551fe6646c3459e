#pragma once

#include "backends/model.h"

extern const struct model fe5680a_model;

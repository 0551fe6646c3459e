#pragma once

#include "backends/model.h"

extern const struct model fs5000_model;

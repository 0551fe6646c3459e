#pragma once

#include "backends/guide.h"

extern const struct guide ft757_guide;

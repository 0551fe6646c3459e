/* The simulated FS5000: the radio that the default profile assumes. */
#pragma once

#include "backends/simulator.h"

extern const struct simulator fs5000_simulator;

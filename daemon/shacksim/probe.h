/* What can be learnt of a simulated radio by switching one on with nothing connected. */
#pragma once

#include "backends/simulator.h"

/* The format that it starts with. The simulator has a serial port. */
struct serial_format probe_serial_format(const struct simulator *simulator, const void *settings);

/* The lines of the accessory socket's bus. */
#pragma once

#include "backends/lines.h"

/* Each data group is DB1, DB2, DB4 and DB8, so a digit is a multiple of its first line. */
#define IC255A_DB1_OUT MODEL_LINE(0)
#define IC255A_DB1_IN MODEL_LINE(4)
#define IC255A_DATA_OUT (0xFU * IC255A_DB1_OUT)
#define IC255A_DATA_IN (0xFU * IC255A_DB1_IN)
#define IC255A_DBC MODEL_LINE(8)
#define IC255A_RT MODEL_LINE(9)
#define IC255A_DV MODEL_LINE(10)

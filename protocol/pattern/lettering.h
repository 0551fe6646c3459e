/* Text as tones. These add one pass, with the gap that parts it from the next. A character that the
 * mode lacks is left out, and noted in the pattern. */
#pragma once

#include "protocol/pattern/order.h"
#include "protocol/pattern/pattern.h"

/* QRSS, FSK CW and DFCW. */
void slow_morse_add(struct pattern *pattern, const struct recipe *recipe);

/* Sequential multi-tone Hell. */
void hell_add(struct pattern *pattern, const struct recipe *recipe);

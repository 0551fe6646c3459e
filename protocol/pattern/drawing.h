/* A pattern in characters, as a slow waterfall shows it: time to the right, frequency upwards. */
#pragma once

#include "protocol/pattern/pattern.h"
#include "protocol/text.h"

/* `column` is the time that a character covers; 0 chooses it. It is made longer where the drawing
 * would not fit a few screens. */
void pattern_draw(const struct pattern *pattern, nanos column, struct text *out);

/* RUBY.SET, in which the DOS program RUBY4 keeps a unit's calibration. */
#pragma once

#include "backends/fe5680a/word.h"

/* `text` has been through saved_text_decode. It holds the COM port's number, a frequency in Hz and
 * its word, each at the start of a line and perhaps followed by a remark. */
bool ruby_set_parse(const char *text, struct word_scale *scale, struct outcome *outcome);

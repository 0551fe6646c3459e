/* A web page can make a browser post to any local port, and the body would then run as commands.
 * So a port that is not for the web looks at how each connection opens. */
#pragma once

#include "protocol/text.h"

enum opening { OPENING_UNDECIDED, OPENING_WEB /* HTTP or TLS */, OPENING_OTHER };

enum opening opening_of(const struct text *input);

#include "protocol/opening.h"

#include <string.h>

enum opening opening_of(const struct text *input)
{
    static const char *const openings[] = { "GET ",   "POST ",  "PUT ",     "HEAD ",   "OPTIONS ",
                                            "PATCH ", "TRACE ", "CONNECT ", "DELETE ", "\x16\x03" };
    bool undecided = false;

    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        if (strncmp(text_string(input), openings[i], strlen(openings[i])) == 0)
            return OPENING_WEB;
        undecided |= strncmp(text_string(input), openings[i], input->length) == 0;
    }
    return undecided ? OPENING_UNDECIDED : OPENING_OTHER;
}

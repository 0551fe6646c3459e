/* cmocka, with the headers that it needs first, and a few more assertions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* cmocka does not declare that a failure never returns, and the static analyser needs to know. */
#undef fail
#define fail() (_fail(__FILE__, __LINE__), abort())

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(haystack, needle)                                     \
    do {                                                                      \
        if (!strstr((haystack), (needle)))                                    \
            fail_msg("\"%s\" does not contain \"%s\"", (haystack), (needle)); \
    } while (0)

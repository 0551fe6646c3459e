/* cmocka, with the headers that it needs first, and a few more assertions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(haystack, needle)                                     \
    do {                                                                      \
        if (!strstr((haystack), (needle)))                                    \
            fail_msg("\"%s\" does not contain \"%s\"", (haystack), (needle)); \
    } while (0)

/* Which Host and Origin headers web_port accepts. */
#include "daemon/net/web/origin.h"
#include "tests/unit/support/check.h"

static bool accepts(const char *header)
{
    char name[HOST_NAME_SIZE];

    return host_header_name(header, name) &&
           host_is_known(name, "pi.lan", "shack.example.org, Other.example.");
}

TEST(addresses_and_own_names_pass)
{
    static const char *const hosts[] = {
        "localhost", "LOCALHOST.:8530", "192.0.2.1:1",           "[::1]:8530",
        "pi.lan",    "pi.local:8530",   "shack.example.org:443", "other.example",
    };

    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        assert_true(accepts(hosts[i]));
}

TEST(other_names_and_malformed_headers_do_not)
{
    static const char *const hosts[] = {
        "",
        ".",
        ":8530",
        "example.org",
        "localhost.example",
        "127.0.0.1.example",
        "x.pi.local",
        "shack.example",
        "localhost:",
        "localhost:1; script-src *",
        "localhost@example.org",
        "::1",
        "[::1",
        "[localhost]",
        "[::1]x",
        "localhost, localhost",
    };
    char endless[2 * HOST_NAME_SIZE] = "";

    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        assert_false(accepts(hosts[i]));
    memset(endless, 'a', sizeof endless - 1);
    assert_false(accepts(endless));
}

TEST(an_origin_must_be_the_same_host_and_port)
{
    assert_true(origin_is_own("http://PI:8530", "pi:8530", false));
    assert_true(origin_is_own("https://pi:8530", "pi:8530", true));
    assert_true(origin_is_own("https://pi", "pi", false));
    assert_false(origin_is_own("http://pi:8530", "pi:8530", true));
    assert_false(origin_is_own("http://pi:853", "pi:8530", false));
    assert_false(origin_is_own("http://pi.example", "pi", false));
    assert_false(origin_is_own("null", "pi", false));
}

TEST(only_a_well_formed_request_for_the_panel_is_sent_to_https)
{
    static const char *const others[] = {
        "GET /ws HTTP/1.1\r\nHost: pi\r\n",     "POST / HTTP/1.1\r\nHost: pi\r\n",
        "GET / HTTP/1.1\r\nHost: pi:85",        "GET / HTTP/1.0\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: pi\nx: y\r\n", "GET / HTTP/1.1\r\nHost: a@b/c\r\n",
    };
    struct text url = { 0 };

    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(secure_url_for(others[i], &url));
    assert_true(secure_url_for("GET / HTTP/1.1\r\nAccept: */*\r\nHOST: [::1]:8530\r\n", &url));
    assert_string_equal(text_string(&url), "https://[::1]:8530/");
    text_free(&url);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_and_own_names_pass),
        cmocka_unit_test(other_names_and_malformed_headers_do_not),
        cmocka_unit_test(an_origin_must_be_the_same_host_and_port),
        cmocka_unit_test(only_a_well_formed_request_for_the_panel_is_sent_to_https),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

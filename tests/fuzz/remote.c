/* What remote operation reads, at the station and in shackctl. */
#include <stdlib.h>

#include "clients/shackctl/remote/hosts.h"
#include "clients/shackctl/remote/websocket.h"
#include "daemon/net/access/token_file.h"
#include "daemon/net/web/origin.h"
#include "tests/fuzz/target.h"
#include "tests/unit/support/check.h"

static void run_hosts(const struct text *input, const void *detail UNUSED)
{
    struct hosts hosts = { 0 }, again = { 0 };
    struct text first = { 0 }, second = { 0 };
    struct outcome outcome;

    if (hosts_parse(input->data, &hosts, &outcome)) {
        hosts_print(&hosts, &first);
        assert_true(hosts_parse(first.data, &again, &outcome));
        hosts_print(&again, &second);
        assert_string_equal(first.data, second.data);
    }
    free(hosts.entries);
    free(again.entries);
    text_free(&first);
    text_free(&second);
}

static void run_tokens(const struct text *input, const void *detail UNUSED)
{
    struct token_list list = { 0 }, again = { 0 };
    struct text first = { 0 }, second = { 0 };
    struct outcome outcome;

    if (token_file_read(input, &list, &outcome)) {
        token_file_write(&list, &first);
        assert_true(token_file_read(&first, &again, &outcome));
        token_file_write(&again, &second);
        assert_string_equal(first.data, second.data);
    }
    free(list.tokens);
    free(again.tokens);
    text_free(&first);
    text_free(&second);
}

/* Three lines: the Host header, the Origin header, and web_hosts. The whole is also a request. */
static void run_origin(const struct text *input, const void *detail UNUSED)
{
    char *host = must_strdup(input->data), *rest = host;
    char name[HOST_NAME_SIZE];
    struct text url = { 0 };

    strsep(&rest, "\n");
    const char *origin = rest ? strsep(&rest, "\n") : "";

    if (host_header_name(host, name)) {
        assert_null(strpbrk(name, "/@ \r"));
        if (host_is_known(name, "shack", ""))
            assert_true(host_is_known(name, "shack", rest ? rest : ""));
    }
    if (origin_is_own(origin, host, true))
        assert_int_equal(strlen(origin), strlen("https://") + strlen(host));
    if (secure_url_for(input->data, &url))
        assert_null(strpbrk(url.data, "@ \r\n"));
    text_free(&url);
    free(host);
}

/* False if the connection ended. */
static bool receive(const struct text *input, size_t piece, struct text *lines)
{
    /* The answer to the key in RFC 6455's example, so that a seed can hold the whole handshake. */
    struct ws_client ws = { .accept = "s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" };
    struct text in = { 0 }, out = { 0 };
    struct outcome outcome;
    bool alive = true;

    for (size_t at = 0; alive && at < input->length; at += piece) {
        text_add_bytes(&in, input->data + at, MIN(piece, input->length - at));
        alive = ws_client_receive(&ws, &in, lines, &out, &outcome);
    }
    ws_client_release(&ws);
    text_free(&in);
    text_free(&out);
    return alive;
}

/* How the network cuts up the server's bytes makes no difference. */
static void run_websocket(const struct text *input, const void *detail UNUSED)
{
    struct text whole = { 0 }, trickled = { 0 };

    assert_int_equal(receive(input, input->length, &whole), receive(input, 3, &trickled));
    assert_int_equal(whole.length, trickled.length);
    assert_true(memcmp(text_string(&whole), text_string(&trickled), whole.length) == 0);
    text_free(&whole);
    text_free(&trickled);
}

const struct fuzz_target remote_targets[] = {
    { "hosts", run_hosts, NULL },
    { "origin", run_origin, NULL },
    { "tokens", run_tokens, NULL },
    { "websocket", run_websocket, NULL },
    { 0 },
};

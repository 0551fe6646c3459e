/* JSON requests, as a connection answers them. */
#include "protocol/json/read.h"
#include "protocol/json/write.h"
#include "tests/unit/station/fixture.h"

#define SET_FREQ(params) "{'id':1,'method':'set_freq','params':" params "}"

static void send_line(struct peer *peer, const char *line)
{
    for (; *line; line++)
        text_add_bytes(&peer->unsent, *line == '\'' ? "\"" : line, 1);
    peer_send(peer, "\n");
}

static const char *ask(struct peer *peer, const char *line)
{
    send_line(peer, line);
    return peer_ask(peer, "", 1);
}

static const struct {
    const char *line;
    int code;
    const char *says;
} mistakes[] = {
    { "f", -32700, "byte 1" },
    { "{'id':1,'method':'get_state'} x", -32700, "byte 31" },
    { "{'id':1,'method':'get_\xff'}", -32700, "UTF-8" },
    { "{'id':1,'method':'get_state\\u0000x'}", -32700, "not all 0" },
    { "[{'id':1,'method':'get_state'}]", -32600, "no batches" },
    { "{'id':1}", -32600, "method" },
    { "{'id':[],'method':'get_state'}", -32600, "id" },
    { "{'id':1,'jsonrpc':'1.0','method':'get_state'}", -32600, "2.0" },
    { "{'id':1,'method':'set_frq'}", -32601, "set_freq" },
    { SET_FREQ("{'hz':7030000,'hz':7040000}"), -32600, "twice" },
    { SET_FREQ("[7030000]"), -32602, "by name" },
    { SET_FREQ("{}"), -32602, "hz" },
    { SET_FREQ("{'hz':true}"), -32602, "hz" },
    { SET_FREQ("{'hz':1e999}"), -32602, "hz" },
    { SET_FREQ("{'hz':-7030000}"), -32602, "tunes 0.500 to 29.99999 MHz" },
    { SET_FREQ("{'hz':7030000,'vfoo':'B'}"), -32602, "vfoo" },
    { SET_FREQ("{'hz':7030000,'vfo':'C'}"), -32602, "vfo" },
    { SET_FREQ("{'hz':7030000,'radio':'hf'}"), -32602, "the radios are test" },
    { SET_FREQ("{'hz':7030000,'radio':1}"), -32602, "string" },
    { "{'id':1,'method':'set_ptt','params':{'on':'false'}}", -32602, "on" },
    { "{'id':1,'method':'set_rit'}", -32602, "or" },
    { "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", -32003, "32 levels" },
};

TEST(each_mistake_gets_its_code_and_cause_and_changes_nothing)
{
    struct shack *shack = shack_create(KENWOOD);

    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        cJSON *reply = cJSON_Parse(ask(shack->own, mistakes[i].line));

        if (json_number_at(reply, "error.code") != mistakes[i].code)
            fail_msg("%s got %s", mistakes[i].line, shack->own->last_text.data);
        assert_contains(json_text_at(reply, "error.message"), mistakes[i].says);
        cJSON_Delete(reply);
    }
    shack_run(shack, SECONDS);
    assert_int_equal(shack_radio(shack, NULL).tunings + shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);
}

TEST(an_id_comes_back_as_it_was_sent)
{
    static const char *const ids[] = {
        "0", "-7", "1.5", "9007199254740991", "null", "\"é\\\"\\\\\""
    };
    struct shack *shack = shack_create(ICOM);

    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        char line[96];

        string_format(line, sizeof line, "{'method':'get_state','id':%s}\r", ids[i]);
        const char *reply = ask(shack->own, line);
        string_format(line, sizeof line, "\"id\":%s,\"result\"", ids[i]);
        assert_contains(reply, line);
    }
    shack_destroy(shack);
}

TEST(a_notification_runs_with_no_reply_and_blank_lines_are_skipped)
{
    struct shack *shack = shack_create(KENWOOD);

    send_line(shack->own, " \r\n\n{'method':'set_freq','params':{'hz':7030000}}");
    send_line(shack->own, "{'method':'set_freq','params':{'hz':1}}");
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 7030000);
    assert_int_equal(shack->own->received.length, 0);
    shack_destroy(shack);
}

TEST(discovery_describes_only_methods_that_exist)
{
    struct shack *shack = shack_create(KENWOOD);
    const cJSON *methods = json_at(peer_call(peer_json(shack), "rpc.discover", ""), "methods");

    assert_true(cJSON_GetArraySize(methods) > 10);
    for (const cJSON *method = methods->child; method; method = method->next)
        peer_refused(shack->own, json_text_at(method, "name"), "'no_such_param':1", "invalid");
    shack_destroy(shack);
}

TEST(every_ascii_character_survives_writing_and_reading)
{
    char all[128] = { 0 };
    struct text out = { 0 };
    struct outcome outcome;

    for (int i = 1; i < 128; i++)
        all[i - 1] = (char)i;
    json_string(&out, NULL, all);
    assert_null(strchr(out.data, '\n'));
    cJSON *read = json_parse(out.data, out.length, &outcome);
    assert_non_null(read);
    assert_string_equal(cJSON_GetStringValue(read), all);
    cJSON_Delete(read);
    text_free(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_gets_its_code_and_cause_and_changes_nothing),
        cmocka_unit_test(an_id_comes_back_as_it_was_sent),
        cmocka_unit_test(a_notification_runs_with_no_reply_and_blank_lines_are_skipped),
        cmocka_unit_test(discovery_describes_only_methods_that_exist),
        cmocka_unit_test(every_ascii_character_survives_writing_and_reading),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

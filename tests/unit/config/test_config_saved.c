/* A file as people save it reads like a clean one. */
#include "protocol/saved_text.h"
#include "tests/unit/config/fixture.h"

static const char clean[] = SERIAL_RADIO "ptt = rts\ntx_timeout = 90\n";

static void assert_bytes_like_clean(const char *contents, size_t length)
{
    char *expected = printed(clean, strlen(clean));
    char *actual = printed(contents, length);

    assert_string_equal(actual, expected);
    free(expected);
    free(actual);
}

static void assert_like_clean(const char *contents)
{
    assert_bytes_like_clean(contents, strlen(contents));
}

TEST(line_ends_and_marks_do_not_matter)
{
    assert_like_clean("\xEF\xBB\xBF[radio hf]\r\nmodel = wired100\rdevice = /dev/ttyUSB7\r\r\n"
                      "; f\xFCr sp\xE4ter\nptt = rts\r\ntx_timeout = 90\x1A");
    assert_mistake("[radio hf]\r\n\r\r\n\rmodel = x\r", 4, "unknown model");
}

TEST(layout_and_letter_case_do_not_matter)
{
    assert_like_clean("  [ RADIO  hf ];first\n\tModel=WIRED100\n    device: '/dev/ttyUSB7'#usb\n"
                      "\u00a0PTT\u00a0=\u00a0\u201cRTS\u201d # it's \"so\"\n"
                      "  TX-Timeout = 1,5 min\t; a = b\n");
}

TEST(the_tail_of_a_long_comment_is_no_setting)
{
    struct text file = { 0 };

    for (int width = 180; width < 9000; width += width < 220 ? 1 : 97)
        text_printf(&file, ";%*sptt = none\n", width, "");
    text_add(&file, clean);
    assert_like_clean(text_string(&file));
    text_free(&file);
}

static void assert_wide_like_clean(size_t width, bool big_endian, bool marked)
{
    struct text file = { 0 };

    for (size_t i = marked ? 0 : 1; i <= strlen(clean); i++) {
        uint32_t code = i == 0 ? 0xFEFF : (uint32_t)clean[i - 1];

        for (size_t byte = 0; byte < width; byte++)
            text_add_char(&file, (char)(code >> 8 * (big_endian ? width - 1 - byte : byte)));
    }
    assert_bytes_like_clean(text_string(&file), file.length);
    text_free(&file);
}

TEST(wide_encodings_are_read_with_or_without_a_mark)
{
    for (int form = 0; form < 8; form++)
        assert_wide_like_clean(form & 4 ? 4 : 2, form & 2, form & 1);
}

#define assert_decodes(bytes, expected)                      \
    do {                                                     \
        struct text out = { 0 };                             \
        saved_text_decode((bytes), sizeof(bytes) - 1, &out); \
        assert_string_equal(text_string(&out), (expected));  \
        text_free(&out);                                     \
    } while (0)

TEST(characters_beyond_ascii_survive)
{
    assert_decodes("\u00fc \u20ac \U0001F4FB", "\u00fc \u20ac \U0001F4FB");
    assert_decodes("\xFC \x80", "\u00fc \u20ac");
    assert_decodes("\xFF\xFE\x3D\xD8\xFB\xDC\x3D\xD8!\0", "\U0001F4FB\uFFFD!");
    assert_decodes("a\r\n\x1A\0\0", "a\n");
    assert_decodes("", "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_and_marks_do_not_matter),
        cmocka_unit_test(layout_and_letter_case_do_not_matter),
        cmocka_unit_test(the_tail_of_a_long_comment_is_no_setting),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(characters_beyond_ascii_survive),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

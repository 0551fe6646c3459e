#include "protocol/image/hex.h"
#include "tests/unit/support/check.h"

#define END ":00000001FF\n"
#define GAP ":0B0010006164647265737320676170A7\n" /* "address gap" at 0x10 */

static struct hex_image read_text(const char *text)
{
    struct hex_image image;
    struct outcome outcome;

    if (!hex_read(text, strlen(text), &image, &outcome))
        fail_msg("%s", outcome.message);
    return image;
}

/* One past the highest address that has data. */
static uint64_t hex_end(const struct hex_image *image)
{
    uint64_t end = 0;

    for (size_t i = 0; i < image->count; i++) {
        const struct hex_record *record = &image->records[i];

        if (record->type == HEX_DATA && record->length > 0 &&
            record->address + record->length > end)
            end = record->address + record->length;
    }
    return end;
}

TEST(reads_a_file_however_it_was_saved)
{
    static const char *const texts[] = {
        GAP END,
        "\xEF\xBB\xBF:0B0010006164647265737320676170A7\r\n:00000001FF\r\n\x1A",
        "; built today\r\r  :0b0010006164647265737320676170a7 \r:00000001ff",
        GAP GAP ":0400000500000010E7\n" END "\n# the end\n",
        ":020000020001FB\n:0B0000006164647265737320676170B7\n" END,
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct hex_image image = read_text(texts[i]);
        uint8_t memory[27] = { 0 };
        struct outcome outcome;

        assert_true(hex_recognise(texts[i], strlen(texts[i])));
        assert_int_equal(hex_end(&image), 27);
        assert_false(hex_flatten(&image, memory, 26, &outcome));
        assert_contains(outcome.message, "0x001A is beyond");
        assert_int_equal(memory[16], 0);
        assert_true(hex_flatten(&image, memory, 27, &outcome));
        assert_memory_equal(memory + 15, "\0address gap", 12);
        hex_free(&image);
    }
    assert_false(hex_recognise(":\x01\x02\x03", 4));
    assert_false(hex_recognise("", 0));
}

TEST(names_the_line_and_the_damage)
{
    static const char *const cases[][2] = {
        { "", "no Intel HEX records" },
        { GAP, "cut short" },
        { GAP "<html>\n", "line 2: this is not Intel HEX" },
        { ":\n", "line 1: the record has 0 digits" },
        { ":0B00100061646472\n" END, "has 16 digits and should have 32" },
        { ":0B001000616464726573732067617OA7\n" END, "character 31" },
        { ":0B0010006164647265737320676170A8\n" END, "is A8 and should be A7" },
        { ":00000006FA\n" END, "no record type 06" },
        { ":0100000400FB\n" END, "must have 2 data bytes" },
        { ":02FFFF00000000\n" END, "64 KiB" },
        { GAP ":01001100648A\n:0100140000EB\n" END, "line 3: address 0x0014 has another value" },
        { GAP END GAP END, "line 3: there is more after the end" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct hex_image image;
        struct outcome outcome;

        assert_false(hex_read(cases[i][0], strlen(cases[i][0]), &image, &outcome));
        assert_contains(outcome.message, cases[i][1]);
    }
}

TEST(what_is_written_reads_back_across_64_kib)
{
    static uint8_t written[70001], read[5 + sizeof written];
    struct text text = { 0 };
    struct outcome outcome;

    hex_write((const uint8_t *)"address gap", 11, 0x10, &text);
    assert_string_equal(text.data, ":0B0010006164647265737320676170A7\r\n:00000001FF\r\n");
    text_clear(&text);
    for (size_t i = 0; i < sizeof written; i++)
        written[i] = (uint8_t)(i * 7 + i / 251);
    hex_write(written, sizeof written, 5, &text);
    struct hex_image image = read_text(text.data);
    assert_int_equal(image.data_bytes, sizeof written);
    assert_true(hex_flatten(&image, read, sizeof read, &outcome));
    assert_memory_equal(read + 5, written, sizeof written);
    hex_free(&image);
    text_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_file_however_it_was_saved),
        cmocka_unit_test(names_the_line_and_the_damage),
        cmocka_unit_test(what_is_written_reads_back_across_64_kib),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

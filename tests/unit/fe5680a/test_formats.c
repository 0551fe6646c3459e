/* Words, replies, frames, RUBY.SET and the calibration's keys. */
#include "backends/fe5680a/ruby_set.h"
#include "backends/fe5680a/wire_format.h"
#include "daemon/config/config.h"
#include "protocol/saved_text.h"
#include "tests/unit/support/check.h"

#define REFERENCE INT64_C(50255057012932)

TEST(the_published_words_come_out_exactly)
{
    static const struct {
        freq_t wanted;
        uint32_t word;
        freq_t made;
    } rows[] = {
        { 137777700000, 0x00B3ABE5, 137777704121 },   { 3712500 * HZ, 0x12E95A02, 3712500004986 },
        { 8388608 * HZ, 0x2ABB5035, 8388608001890 },  { 10 * MHZ, 0x32F0AD7C, 9999999999404 },
        { 8388608130600, 0x2ABB5040, 8388608130600 }, { 0, 0, 0 },
    };
    struct word_scale scale = word_scale_of_reference(REFERENCE);

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(word_for_freq(scale, rows[i].wanted), rows[i].word);
        assert_int_equal(freq_of_word(scale, rows[i].word), rows[i].made);
    }
}

static int64_t random_between(uint64_t *seed, int64_t low, int64_t high)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (int64_t)((*seed >> 11) % (uint64_t)(high - low + 1));
}

/* a x b - c x d. The products wrap, but a difference that is small survives that exactly. */
static uint64_t distance(uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    assert_true((double)a * (double)b - (double)c * (double)d < 1e18);
    assert_true((double)c * (double)d - (double)a * (double)b < 1e18);
    return MIN(a * b - c * d, c * d - a * b);
}

static void check_half_a_step(struct word_scale scale, freq_t wanted)
{
    uint32_t word = word_for_freq(scale, wanted);
    freq_t made = freq_of_word(scale, word);
    uint64_t freq = (uint64_t)scale.freq;

    assert_true(2 * distance(word, freq, (uint64_t)wanted, scale.word) <= freq);
    assert_true(2 * distance(word, freq, (uint64_t)made, scale.word) <= scale.word);
    assert_int_equal(word_for_freq(scale, made), word);
}

TEST(the_error_is_within_half_a_step_for_any_reference_or_pair)
{
    uint64_t seed = 5680;

    for (int i = 0; i < 100000; i++) {
        freq_t reference = random_between(&seed, FE5680A_REFERENCES.low + HZ * 100,
                                          FE5680A_REFERENCES.high - HZ * 100);
        struct word_scale scale = word_scale_of_reference(reference);
        freq_t wanted = i % 50 ? random_between(&seed, 0, FE5680A_HIGHEST) : FE5680A_HIGHEST;
        freq_t known = random_between(&seed, 100 * KHZ, FE5680A_HIGHEST);
        struct outcome outcome;

        check_half_a_step(scale, wanted);
        assert_true(word_scale_of_pair(known, word_for_freq(scale, known), &scale, &outcome));
        check_half_a_step(scale, wanted);
    }
}

TEST(a_status_is_read_whole_or_not_at_all)
{
    static const char *const good[] = {
        "R=50255057.012932Hz F=2ABB504000000000",
        "R=50255057.012932Hz F=2ABB5040C0FFEE42",
        "S>R=50255057.012932 Hz  F=2abb5040 ",
    };
    static const char *const bad[] = {
        "",
        "OK",
        "R=",
        "R=Hz F=2ABB5040",
        "R=5025557.012932Hz F=2ABB504000000000",
        "R=50255057012932Hz F=2ABB504000000000",
        "R=50255057.012932Hz F=2AB504000000000",
        "R=50255057.012932Hz F=2ABB50G000000000",
        "R=50255057.012932Hz",
    };
    struct fe5680a_status status;

    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(fe5680a_parse_status(good[i], &status));
        assert_int_equal(status.reference, REFERENCE);
        assert_int_equal(status.word, 0x2ABB5040);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(fe5680a_parse_status(bad[i], &status));
}

TEST(the_published_frames_come_out_exactly)
{
    uint8_t reply[] = { 0x2D, 0x09, 0x00, 0x24, 0x20, 0x5B, 0x29, 0x00, 0x52 };
    uint8_t frame[FE5680A_FRAME_SIZE];
    int32_t count;

    assert_int_equal(fe5680a_build_frame(FRAME_READ_OFFSET, 0, frame), 4);
    assert_memory_equal(frame, "\x2D\x04\x00\x29", 4);
    assert_int_equal(fe5680a_build_frame(FRAME_SET_OFFSET, -190, frame), 9);
    assert_memory_equal(frame, "\x2E\x09\x00\x27\xFF\xFF\xFF\x42\xBD", 9);
    fe5680a_build_frame(FRAME_STORE_OFFSET, -190, frame);
    assert_memory_equal(frame, "\x2C\x09\x00\x25\xFF\xFF\xFF\x42\xBD", 9);
    assert_true(fe5680a_parse_offset(reply, &count));
    assert_int_equal(count, 0x205B2900);
    for (size_t i = 0; i < sizeof reply; i++) {
        reply[i] ^= 0x10;
        assert_false(fe5680a_parse_offset(reply, &count));
        reply[i] ^= 0x10;
    }
}

TEST(ruby_set_is_read_as_owners_have_it)
{
    static const char *const files[] = {
        "1\r\n8388608\r\n2ABB4D86\r\n\x1A",
        " 2   COM port\r\n 8388608  Hz, measured\r\n2abb4d86\tits word",
        "\xEF\xBB\xBF\nCOM1\n\n8388608,000Hz\n#2ABB4D86;word\nnotes\n",
    };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct text text = { 0 };
        struct word_scale scale;
        struct outcome outcome;

        saved_text_decode(files[i], strlen(files[i]), &text);
        assert_true(ruby_set_parse(text_string(&text), &scale, &outcome));
        assert_int_equal(word_for_freq(scale, 10 * MHZ), 0x32F0AA49);
        text_free(&text);
    }
}

TEST(a_bad_ruby_set_is_refused_with_its_cause)
{
    static const char *const rows[][2] = {
        { "", "ends before the COM port" },
        { "1\n8388608\n", "ends before the word" },
        { "8388608\n2ABB4D86\n", "line 1 should be the COM port" },
        { "1\n\nmany\n2ABB4D86", "line 3 should be a frequency" },
        { "1\n8388608\n2ABB4D8", "line 3: a word is eight hex digits" },
        { "1\n8.388608\n2ABB4D86", "give the frequency in Hz" },
        { "1\n8388608\n00000000", "cannot give" },
        { "1\n0\n00000000", "cannot give" },
        { "1\n8388608.000000000000000000000000000000000000\n", "longer than 40" },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct word_scale scale;
        struct outcome outcome;

        assert_false(ruby_set_parse(rows[i][0], &scale, &outcome));
        assert_contains(outcome.message, rows[i][1]);
    }
}

TEST(mistakes_in_the_configuration_name_their_line)
{
    static const char *const rows[][2] = {
        { "calibration_hz = 8388608", "are a pair" },
        { "calibration_word = 2ABB4D86", "are a pair" },
        { "calibration_word = 2ABB\ncalibration_hz = 8388608", "eight hex digits" },
        { "calibration_word = 2ABB4D86\ncalibration_hz = 8388", "cannot give" },
        { "offset_step = 0", "offset_step takes" },
        { "offset_step = 6.8", "offset_step takes" },
        { "ptt = rts", "has no PTT" },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct text file = { 0 };
        struct text error = { 0 };

        text_printf(&file, "[radio rb]\nmodel = fe5680a\ndevice = /dev/x\n%s\n", rows[i][0]);
        assert_null(config_parse("rb.conf", file.data, file.length, &error));
        assert_contains(text_string(&error), "rb.conf:4:");
        assert_contains(text_string(&error), rows[i][1]);
        text_free(&file);
        text_free(&error);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_published_words_come_out_exactly),
        cmocka_unit_test(the_error_is_within_half_a_step_for_any_reference_or_pair),
        cmocka_unit_test(a_status_is_read_whole_or_not_at_all),
        cmocka_unit_test(the_published_frames_come_out_exactly),
        cmocka_unit_test(ruby_set_is_read_as_owners_have_it),
        cmocka_unit_test(a_bad_ruby_set_is_refused_with_its_cause),
        cmocka_unit_test(mistakes_in_the_configuration_name_their_line),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

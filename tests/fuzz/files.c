/* The files that users save. What is accepted must also survive being written and read again. */
#include "backends/fe5680a/ruby_set.h"
#include "backends/fs5000/profile.h"
#include "clients/shackctl/eprom/formats.h"
#include "protocol/freq_spelling.h"
#include "protocol/image/ftplus.h"
#include "protocol/memory/chirp.h"
#include "protocol/pattern/script.h"
#include "protocol/saved_text.h"
#include "tests/fuzz/target.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

static struct text decoded(const struct text *input)
{
    struct text text = { 0 };

    saved_text_decode(input->data, input->length, &text);
    text_add(&text, "");
    return text;
}

/* A configuration names files that are read with it, so its paths are kept inside a folder that
 * does not exist. Only lines that give an address range keep their slashes. */
static void confine_paths(char *text)
{
    bool is_range = false;

    for (char *at = text; *at; at++) {
        if (at == text || at[-1] == '\n')
            is_range = strncmp(at, "from =", 6) == 0;
        if (!is_range && (*at == '/' || *at == '~'))
            *at = '_';
    }
}

static void run_config(const struct text *input, const void *detail UNUSED)
{
    struct text text = decoded(input);
    struct text error = { 0 };
    struct text printed = { 0 };

    confine_paths(text.data);
    struct config *config =
        config_parse("/nonexistent/fuzz.conf", text.data, strlen(text.data), &error);

    if (config)
        config_print(config, &printed);
    else
        assert_contains(text_string(&error), "fuzz.conf:");
    config_destroy(config);
    text_free(&text);
    text_free(&error);
    text_free(&printed);
}

static void run_freq(const struct text *input, const void *detail UNUSED)
{
    struct typed_freq typed, again;
    struct outcome outcome;
    struct bands bands;

    bands_parse(input->data, (int)(input->length % 4), &bands, &outcome);
    if (!freq_parse(input->data, &typed, &outcome))
        return;
    assert_true(freq_parse(freq_pretty(typed.freq).text, &again, &outcome));
    assert_int_equal(again.freq, typed.freq);
}

static void run_script(const struct text *input, const void *detail UNUSED)
{
    struct pattern pattern = { 0 }, again = { 0 };
    struct text written = { 0 };
    struct outcome outcome;
    freq_t retune = 0;

    if (script_read(input->data, &pattern, &outcome) &&
        script_write(&pattern, "", &written, &retune, &outcome)) {
        assert_true(script_read(written.data, &again, &outcome));
        assert_int_equal(again.length, pattern.length);
        assert_int_equal(again.count, pattern.count);
    }
    pattern_free(&pattern);
    pattern_free(&again);
    text_free(&written);
}

static void run_profile(const struct text *input, const void *detail UNUSED)
{
    static struct profile profile;
    const struct profile_terms terms = { input->length % 2 ? ~(line_mask)0 : 0xFFF1F, MILLISECONDS,
                                         3 * SECONDS, SECONDS };
    struct text text = decoded(input);
    struct outcome outcome;

    if (!profile_parse("fuzz", text.data, &terms, &profile, &outcome))
        assert_contains(outcome.message, "fuzz:");
    text_free(&text);
}

static void run_ruby_set(const struct text *input, const void *detail UNUSED)
{
    struct text text = decoded(input);
    struct word_scale scale;
    struct outcome outcome;
    uint32_t word = 0;

    ruby_set_parse(text.data, &scale, &outcome);
    word_parse(text.data, &word, &outcome);
    text_free(&text);
}

static bool reexport(const struct text *csv, struct text *out)
{
    static const struct caps caps = { .modes = MODE_BIT(MODE_FM), .start_mode = MODE_FM };
    struct chirp_file file = { 0 };
    struct outcome outcome;
    bool good = chirp_read(csv->data, csv->length, &caps, &file, &outcome);
    int number = 0;

    chirp_write_header(out);
    for (size_t i = 0; good && i < file.count; i++) {
        file.rows[i].memory.channel.number = number;
        if (file.rows[i].problem[0] == '\0') {
            chirp_write_row(out, &file.rows[i].memory);
            number++;
        }
    }
    chirp_file_free(&file);
    return number > 0;
}

static void run_csv(const struct text *input, const void *detail UNUSED)
{
    struct text first = { 0 }, second = { 0 };

    if (reexport(input, &first)) {
        reexport(&first, &second);
        assert_string_equal(first.data, second.data);
    }
    text_free(&first);
    text_free(&second);
}

static void run_hex(const struct text *input, const void *detail UNUSED)
{
    struct text lines = { 0 };
    struct outcome outcome;
    uint8_t image[32];

    ftplus_image_lines(input->data, input->length, &lines, &outcome);
    eprom_decode(input, image, sizeof image, &outcome);
    text_free(&lines);
}

/* Whatever a stored file holds, the station starts, and can tune. */
static void run_stored(const struct text *input, const void *detail UNUSED)
{
    static const char *const files[] = { "test.state.json", "test.memories.json",
                                         "test.correction.json", "test.pattern.json",
                                         "test.lock-outs.json" };
    struct shack *shack = shack_create("model = ft757gx");

    for (size_t i = 0; i < COUNT_OF(files); i++)
        memory_disk_write(shack->disk, files[i], input->data);
    shack_restart(shack, false);
    shack_call(shack, "export_memories", "");
    shack_call(shack, "set_lock", "'on':false");
    shack_call(shack, "set_freq", "'hz':14074000");
    shack_destroy(shack);
}

const struct fuzz_target file_targets[] = {
    { "config", run_config, NULL },
    { "csv", run_csv, NULL },
    { "freq", run_freq, NULL },
    { "hex", run_hex, NULL },
    { "profile", run_profile, NULL },
    { "ruby_set", run_ruby_set, NULL },
    { "script", run_script, NULL },
    { "stored", run_stored, NULL },
    { 0 },
};

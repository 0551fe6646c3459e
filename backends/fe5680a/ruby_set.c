#include "backends/fe5680a/ruby_set.h"

#include <string.h>
#include <strings.h>

#define VALUE_MAX 40

struct reader {
    const char *at;
    int line;
    char value[VALUE_MAX + 1];
};

/* Takes the first word of the next line that has one. */
static bool next_value(struct reader *reader, const char *what, struct outcome *outcome)
{
    for (; *reader->at && strchr(" \t\n", *reader->at); reader->at++)
        reader->line += *reader->at == '\n';
    if (*reader->at == '\0')
        return outcome_fail(outcome, REASON_INVALID,
                            "it ends before the %s; RUBY.SET has three lines: the COM port's "
                            "number, a frequency in Hz, and its word",
                            what);
    size_t length = strcspn(reader->at, " \t\n;'(");

    if (length > VALUE_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "line %d: the %s is longer than %d characters",
                            reader->line, what, VALUE_MAX);
    string_format(reader->value, sizeof reader->value, "%.*s", (int)length, reader->at);
    reader->at += strcspn(reader->at, "\n");
    return true;
}

/* The port itself is of no use here, but a file without one is not a RUBY.SET. */
static bool read_port(struct reader *reader, struct outcome *outcome)
{
    if (!next_value(reader, "COM port", outcome))
        return false;
    const char *number = reader->value + (strncasecmp(reader->value, "COM", 3) == 0 ? 3 : 0);
    size_t digits = strspn(number, "0123456789");

    return (digits >= 1 && digits <= 3) ||
           outcome_fail(outcome, REASON_INVALID,
                        "line %d should be the COM port's number, such as 1, not \"%s\"",
                        reader->line, reader->value);
}

static bool read_freq(struct reader *reader, freq_t *freq, struct outcome *outcome)
{
    if (!next_value(reader, "frequency", outcome))
        return false;
    size_t length = strlen(reader->value);

    if (length > 2 && strcasecmp(reader->value + length - 2, "Hz") == 0)
        reader->value[length - 2] = '\0';
    return decimal_parse(reader->value, HZ, freq) ||
           outcome_fail(outcome, REASON_INVALID,
                        "line %d should be a frequency in Hz, such as 8388608, not \"%s\"",
                        reader->line, reader->value);
}

static bool read_word(struct reader *reader, uint32_t *word, struct outcome *outcome)
{
    if (!next_value(reader, "word", outcome))
        return false;
    return word_parse(reader->value, word, outcome) ||
           outcome_fail(outcome, REASON_INVALID, "line %d: %s", reader->line, outcome->message);
}

bool ruby_set_parse(const char *text, struct word_scale *scale, struct outcome *outcome)
{
    struct reader reader = { .at = text, .line = 1 };
    freq_t freq = 0;
    uint32_t word = 0;

    return read_port(&reader, outcome) && read_freq(&reader, &freq, outcome) &&
           read_word(&reader, &word, outcome) && word_scale_of_pair(freq, word, scale, outcome);
}

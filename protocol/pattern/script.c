#include "protocol/pattern/script.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "protocol/number.h"
#include "protocol/saved_text.h"

#define BLANKS " \t\f\v"
#define CTRL_Z "\x1a"

struct lines {
    char *rest;
    int number; /* of the line last taken */
};

struct number_line {
    const char *meaning, *range;
    int64_t unit, min, max;
};

static const struct number_line element_line = { "the seconds an element", "0.001 to 86400",
                                                 SECONDS, PATTERN_ELEMENT_MIN,
                                                 PATTERN_ELEMENT_MAX };
static const struct number_line separation_line = { "the Hz between tones", "-1000000 to 1000000",
                                                    HZ, -MHZ, MHZ };

/* Blanks and no-break spaces, which come with text that was copied from a web page. */
static size_t blanks_at(const char *text)
{
    size_t length = strspn(text, BLANKS);

    while (strncmp(text + length, "\u00a0", 2) == 0)
        length += 2 + strspn(text + length + 2, BLANKS);
    return length;
}

/* The next line that is not blank, or NULL. */
static const char *take_line(struct lines *lines)
{
    while (*lines->rest) {
        char *line = lines->rest + blanks_at(lines->rest);
        char *end = line + strcspn(line, "\n");

        lines->rest = end + (*end != '\0');
        lines->number++;
        *end = '\0';
        if (*line)
            return line;
    }
    return NULL;
}

/* A remark may follow a number, unless it would change what the number means. */
static bool is_remark(const char *text)
{
    static const char *const units[] = { "ms",    "msec",   "milliseconds", "m",  "min",
                                         "mins",  "minute", "minutes",      "h",  "hour",
                                         "hours", "k",      "khz",          "mhz" };
    size_t length = 0;

    while (isalpha((unsigned char)text[length]))
        length++;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strlen(units[i]) == length && strncasecmp(text, units[i], length) == 0)
            return false;
    }
    return !isdigit((unsigned char)text[*text == '/' || *text == ':']);
}

static bool take_number(struct lines *lines, const struct number_line *kind, int64_t *value,
                        struct outcome *outcome)
{
    const char *line = take_line(lines);
    char number[40];

    if (!line)
        return outcome_fail(outcome, REASON_INVALID,
                            "the script ends before %s; it needs three lines: seconds an element, "
                            "Hz between tones, and the pattern",
                            kind->meaning);
    size_t length = strspn(line, "0123456789.,+-");

    if (length > 0 && toupper((unsigned char)line[length]) == 'E')
        length += 1 + strspn(line + length + 1, "0123456789+-");
    string_format(number, sizeof number, "%.*s", (int)length, line);
    if (length < sizeof number && is_remark(line + length + blanks_at(line + length)) &&
        decimal_parse(number, kind->unit, value) && *value >= kind->min && *value <= kind->max)
        return true;
    return outcome_fail(outcome, REASON_INVALID,
                        "line %d of the script must give %s, a number from %s, not \"%.40s\"",
                        lines->number, kind->meaning, kind->range, line);
}

static void read_elements(const char *at, nanos element, freq_t separation, struct pattern *pattern)
{
    nanos duration = element;

    for (at += blanks_at(at); *at && toupper((unsigned char)*at) != 'Q'; at += blanks_at(at)) {
        int letter = toupper((unsigned char)*at);

        if (hex_digit_value(*at) >= 0) {
            pattern_add_tone(pattern, separation * (hex_digit_value(*at++) - SCRIPT_MIDDLE_TONE),
                             duration);
        } else if (letter == 'X') {
            pattern_add_silence(pattern, duration);
            at++;
        } else if (letter == 'S' && hex_digit_value(at[1]) >= 0) {
            duration = element * (hex_digit_value(at[1]) + 1);
            at += 2;
        } else {
            at += pattern_ignore(pattern, at);
        }
    }
    pattern->repeats = *at == '\0';
}

static bool read_lines(struct lines *lines, struct pattern *pattern, struct outcome *outcome)
{
    nanos element;
    freq_t separation;

    if (!take_number(lines, &element_line, &element, outcome) ||
        !take_number(lines, &separation_line, &separation, outcome))
        return false;
    const char *line = take_line(lines);

    if (!line)
        return outcome_fail(
            outcome, REASON_INVALID,
            "the script has no pattern; put one after its two numbers, such as 88XX");
    read_elements(line, element, separation, pattern);
    return pattern->count > 0 ||
           outcome_fail(outcome, REASON_INVALID,
                        "line %d of the script has no elements; they are 0 to 9, A to F, and X",
                        lines->number);
}

bool script_read(const char *script, struct pattern *pattern, struct outcome *outcome)
{
    struct text decoded = { 0 };

    if (strlen(script) > SCRIPT_SIZE_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a script may have at most %d bytes",
                            SCRIPT_SIZE_MAX);
    saved_text_decode(script, strlen(script), &decoded);
    text_add_char(&decoded, '\n');
    /* DOS ends a file there, and what follows is left over from an earlier one. */
    decoded.data[strcspn(decoded.data, CTRL_Z)] = '\0';
    bool read = read_lines(&(struct lines){ decoded.data, 0 }, pattern, outcome);

    text_free(&decoded);
    return read;
}

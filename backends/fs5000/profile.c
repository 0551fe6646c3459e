/* A profile's lines, sections and limits. profile_step.c reads the steps. */
#include "backends/fs5000/profile.h"

#include <string.h>

#include "backends/fs5000/profile_step.h"

#define FORMAT "1"
#define LINE_LENGTH_MAX 200
#define BRIEF_SECONDS 3
#define INTERRUPTIBLE_SECONDS 60
#define NO_SECTION OP_COUNT

#define refuse(parser, ...) outcome_fail((parser)->outcome, REASON_INVALID, __VA_ARGS__)

static const char *const operation_names[OP_COUNT] = {
    [OP_LATCH] = "latch",
    [OP_RECEIVER_ON] = "receiver_on",
    [OP_RECEIVER_OFF] = "receiver_off",
    [OP_NARROW] = "narrow",
    [OP_WIDE] = "wide",
    [OP_RECEIVE_FREQUENCY] = "receive_frequency",
    [OP_TRANSMIT_FREQUENCY] = "transmit_frequency",
    [OP_LOW_PASS] = "low_pass",
    [OP_TRANSMITTER_ON] = "transmitter_on",
    [OP_TRANSMITTER_OFF] = "transmitter_off",
    [OP_TUNE_AERIAL] = "tune_aerial",
    [OP_RESET] = "reset",
};

struct parser {
    struct profile *profile;
    const struct profile_terms *terms;
    struct outcome *outcome;
    int line_number; /* where a mistake would be */
    bool has_format;
    enum operation section;
    int section_lines[OP_COUNT]; /* 0 until the section is seen */
};

const char *profile_operation_name(enum operation operation)
{
    return operation_names[operation];
}

bool profile_is_interruptible(enum operation operation)
{
    return operation == OP_TRANSMITTER_ON || operation == OP_TUNE_AERIAL;
}

/* Lines */

static bool read_format(struct parser *parser, const struct profile_line *line)
{
    if (line->count != 2 || strcmp(line->words[0], "format") != 0)
        return refuse(parser, "a profile begins with \"format " FORMAT "\"");
    parser->has_format = true;
    return strcmp(line->words[1], FORMAT) == 0 ||
           refuse(parser, "this is format %.20s, and this shackd reads format " FORMAT,
                  line->words[1]);
}

static bool read_filters(struct parser *parser, const struct profile_line *line)
{
    struct profile *profile = parser->profile;
    freq_t below = 0;

    if (profile->filter_count > 0 || line->count < 2 || line->count > 1 + PROFILE_FILTERS_MAX)
        return refuse(parser, "give one \"filters\" line, with 1 to %d frequencies",
                      PROFILE_FILTERS_MAX);
    for (size_t i = 1; i < line->count; i++) {
        freq_t top = 0;

        if (!decimal_parse(line->words[i], MHZ, &top) || top <= below || top > 100 * MHZ)
            return refuse(parser, "filters takes rising numbers of MHz, up to 100, not \"%.40s\"",
                          line->words[i]);
        profile->filter_tops[profile->filter_count++] = below = top;
    }
    return true;
}

static bool read_heading(struct parser *parser, const struct profile_line *line)
{
    if (line->count != 3 || strcmp(line->words[2], "]") != 0)
        return refuse(parser, "a section's name stands alone in brackets, as in [receiver_on]");

    int found =
        profile_choose(line->words[1], "section", operation_names, OP_COUNT, parser->outcome);
    if (found < 0)
        return false;
    if (parser->section_lines[found])
        return refuse(parser, "[%s] is already on line %d", operation_names[found],
                      parser->section_lines[found]);
    parser->section = (enum operation)found;
    parser->section_lines[found] = line->number;
    return true;
}

static bool read_words(struct parser *parser, const struct profile_line *line)
{
    if (line->count == 0)
        return true;
    if (!parser->has_format)
        return read_format(parser, line);
    if (strcmp(line->words[0], "[") == 0)
        return read_heading(parser, line);
    if (parser->section != NO_SECTION)
        return profile_add_step(parser->profile, parser->section, line, parser->terms,
                                parser->outcome);
    if (strcmp(line->words[0], "filters") == 0)
        return read_filters(parser, line);
    return refuse(parser, "only \"filters\" may come before the first [section], not \"%.40s\"",
                  line->words[0]);
}

/* Copies in lower case, with spaces round brackets and in place of no-break spaces. */
static void spread(const char *from, size_t length, char *to)
{
    for (size_t i = 0; i < length; i++) {
        char character = from[i];

        if (strncmp(from + i, "\xC2\xA0", 2) == 0) {
            *to++ = ' ';
            i++;
        } else if (character == '[' || character == ']') {
            *to++ = ' ';
            *to++ = character;
            *to++ = ' ';
        } else {
            *to++ =
                (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
        }
    }
    *to = '\0';
}

static bool read_line(struct parser *parser, const char *text)
{
    static const char blanks[] = " \t\r\f\v";
    struct profile_line line = { .number = parser->line_number };
    size_t length = strcspn(text, "#;\n");
    char copy[3 * LINE_LENGTH_MAX + 1];
    char *rest = NULL;

    if (length > LINE_LENGTH_MAX)
        return refuse(parser, "a line may have %d bytes before its comment", LINE_LENGTH_MAX);
    spread(text, length, copy);
    for (char *word = strtok_r(copy, blanks, &rest); word; word = strtok_r(NULL, blanks, &rest)) {
        if (line.count == PROFILE_WORDS_MAX)
            return refuse(parser, "a line may have %d words", PROFILE_WORDS_MAX);
        line.words[line.count++] = word;
    }
    return read_words(parser, &line);
}

/* The whole */

static nanos own_time(const struct procedure *procedure)
{
    nanos total = 0;

    for (size_t i = 0; i < procedure->count; i++)
        total += procedure->steps[i].time;
    return total;
}

/* An unkey drops the keying lines at once, but is not over until the operation in hand is. */
static bool check_operation(struct parser *parser, enum operation operation)
{
    struct procedure *procedure = &parser->profile->procedures[operation];
    const struct procedure *latch = &parser->profile->procedures[OP_LATCH];
    int limit = profile_is_interruptible(operation) ? INTERRUPTIBLE_SECONDS : BRIEF_SECONDS;
    nanos latching = 0;

    if (!parser->section_lines[operation])
        return refuse(parser, "there is no [%s]; every section is needed, though it may be empty",
                      operation_names[operation]);
    for (size_t i = 0; i < procedure->count; i++) {
        if (procedure->steps[i].verb != VERB_LATCH)
            continue;
        latching += own_time(latch);
        if (!procedure->missing)
            procedure->missing = latch->missing;
    }
    if (latching <= BRIEF_SECONDS * SECONDS && latching + own_time(procedure) <= limit * SECONDS)
        return true;
    parser->line_number = parser->section_lines[operation];
    if (latching > BRIEF_SECONDS * SECONDS)
        return refuse(parser, "the latches of [%s] may take %d s at most; shorten [latch]",
                      operation_names[operation], BRIEF_SECONDS);
    return refuse(parser, "[%s] may take %d s at most, with its latches; shorten its waits",
                  operation_names[operation], limit);
}

/* The guard and the fail-safe can drop only the lines that they know to key. */
static bool check_keys_by_ptt(struct parser *parser)
{
    const struct procedure *procedure = &parser->profile->procedures[OP_TRANSMITTER_ON];

    for (size_t i = 0; i < procedure->count; i++) {
        if (procedure->steps[i].lines == LINE_PTT && procedure->steps[i].operand.number)
            return true;
    }
    parser->line_number = parser->section_lines[OP_TRANSMITTER_ON];
    return refuse(parser, "[transmitter_on] needs \"set ptt on\"; whichever pin switches the "
                          "transmitter on, name it as ptt_line");
}

static bool read_all(struct parser *parser, const char *text)
{
    do {
        parser->line_number++;
        if (!read_line(parser, text))
            return false;
        text += strcspn(text, "\n");
    } while (*text && *++text);
    if (!parser->has_format)
        return refuse(parser, "the profile is empty; start from a copy of fs5000.profile");
    for (int operation = 0; operation < OP_COUNT; operation++) {
        if (!check_operation(parser, (enum operation)operation))
            return false;
    }
    return check_keys_by_ptt(parser);
}

bool profile_parse(const char *name, const char *text, const struct profile_terms *terms,
                   struct profile *profile, struct outcome *outcome)
{
    struct parser parser = { profile, terms, outcome, .section = NO_SECTION };

    memset(profile, 0, sizeof *profile);
    return read_all(&parser, text) || outcome_fail(outcome, outcome->reason, "%s:%d: %s", name,
                                                   parser.line_number, outcome->message);
}

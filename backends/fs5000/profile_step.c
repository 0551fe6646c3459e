#include "backends/fs5000/profile_step.h"

#include <string.h>

#include "backends/fs5000/wiring.h"
#include "protocol/suggest.h"
#include "protocol/text.h"

#define WAIT_MAX_SECONDS 60
#define ANYWHERE OP_COUNT

#define refuse(reader, ...) outcome_fail((reader)->outcome, REASON_INVALID, __VA_ARGS__)

struct named_line {
    const char *name;
    const char *key; /* in the configuration */
    line_mask lines;
    unsigned largest;     /* 1 for a single line */
    enum operation on_in; /* a line that can radiate goes on only where the guard has keyed */
};

static const struct named_line outputs[] = {
    { "data", "data_out", FS5000_DATA, 15, ANYWHERE },
    { "fc", "fc", FS5000_FC, 1, ANYWHERE },
    { "fman", "fman", FS5000_FMAN, 1, ANYWHERE },
    { "rxon", "rxon", FS5000_RXON, 1, ANYWHERE },
    { "tdc", "tdc", FS5000_TDC, 1, ANYWHERE },
    { "narrow", "narrow", FS5000_NARROW, 1, ANYWHERE },
    { "lpf", "lpf", FS5000_LPF, 7, ANYWHERE },
    { "tune", "tune", FS5000_TUNE, 1, OP_TUNE_AERIAL },
    { "ptt", "ptt_line", LINE_PTT, 1, OP_TRANSMITTER_ON },
    { "key", "key_line", LINE_KEY, 1, OP_TUNE_AERIAL },
};

static const struct named_line inputs[] = {
    { "lock", "lock", LINE_LOCK, 1, ANYWHERE },
    { "tuned", "tuned", FS5000_TUNED, 1, ANYWHERE },
};

struct reader {
    struct profile *profile;
    enum operation operation;
    const struct profile_line *line;
    size_t next; /* the word to read */
    bool optional;
    const struct profile_terms *terms;
    struct outcome *outcome;
};

int profile_choose(const char *word, const char *kind, const char *const *names, size_t count,
                   struct outcome *outcome)
{
    struct text list = { 0 };

    for (size_t i = 0; i < count; i++) {
        if (strcmp(word, names[i]) == 0)
            return (int)i;
    }
    const char *meant = suggest(word, names, count);
    for (size_t i = 0; i < count; i++)
        text_printf(&list, " %s", names[i]);
    if (meant)
        outcome_set(outcome, REASON_INVALID, "unknown %s \"%.40s\"; did you mean %s?", kind, word,
                    meant);
    else
        outcome_set(outcome, REASON_INVALID, "unknown %s \"%.40s\"; choose from%s", kind, word,
                    text_string(&list));
    text_free(&list);
    return -1;
}

static bool has_more(const struct reader *reader)
{
    return reader->next < reader->line->count;
}

static const char *take_word(struct reader *reader)
{
    return has_more(reader) ? reader->line->words[reader->next++] : "";
}

/* Arguments */

static const struct named_line *take_line(struct reader *reader, const char *kind,
                                          const struct named_line *table, size_t count)
{
    const char *names[COUNT_OF(outputs)] = { 0 };

    for (size_t i = 0; i < count; i++)
        names[i] = table[i].name;
    int index = profile_choose(take_word(reader), kind, names, count, reader->outcome);
    return index < 0 ? NULL : &table[index];
}

static bool take_level(struct reader *reader, const char *name, struct operand *operand)
{
    const char *word = take_word(reader);

    operand->number = strcmp(word, "on") == 0;
    return operand->number || strcmp(word, "off") == 0 ||
           refuse(reader, "%s must be followed by on or off", name);
}

static bool take_value(struct reader *reader, unsigned largest, struct operand *operand)
{
    const char *word = take_word(reader);
    enum operation in = reader->operation;
    int64_t number = 0;

    if (strcmp(word, "filter") == 0) {
        operand->kind = OPERAND_FILTER;
        return reader->profile->filter_count > 0 ||
               refuse(reader, "\"filter\" needs a \"filters\" line before the first section");
    }
    if (strcmp(word, "digit") == 0) {
        operand->kind = OPERAND_LATCHED;
        return in == OP_LATCH || refuse(reader, "\"digit\" has a value only in [latch]");
    }
    if (word[0] == 'd' && word[1] >= '1' && word[1] <= '0' + PROFILE_DIGITS && word[2] == '\0') {
        *operand = (struct operand){ OPERAND_FREQ_DIGIT, (unsigned)(word[1] - '1') };
        return in == OP_RECEIVE_FREQUENCY || in == OP_TRANSMIT_FREQUENCY ||
               refuse(reader, "%s has a value only in [receive_frequency] and [transmit_frequency]",
                      word);
    }
    if (strspn(word, "0123456789") != strlen(word) || !decimal_parse(word, 1, &number) ||
        number > largest)
        return refuse(reader, "a value is 0 to %u, d1 to d7, digit or filter, not \"%.40s\"",
                      largest, word);
    operand->number = (unsigned)number;
    return true;
}

static bool take_literal_time(struct reader *reader, const char *word, nanos *time)
{
    static const char *const names[] = { "us", "ms", "s" };
    static const nanos units[] = { MICROSECONDS, MILLISECONDS, SECONDS };
    size_t length = strspn(word, "0123456789.,");
    const char *unit = word[length] ? word + length : take_word(reader);
    char number[256];

    string_format(number, sizeof number, "%.*s", (int)length, word);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(unit, names[i]) == 0 && decimal_parse(number, units[i], time))
            return *time <= WAIT_MAX_SECONDS * SECONDS ||
                   refuse(reader, "a wait may last %d s at most", WAIT_MAX_SECONDS);
    }
    return refuse(reader, "a time is a number with us, ms or s, such as 20 ms, or one of the "
                          "settings latch_ms, tx_changeover and rx_changeover");
}

static bool take_time(struct reader *reader, struct profile_step *step)
{
    const char *word = take_word(reader);

    if (strcmp(word, "latch_ms") == 0) {
        step->time = reader->terms->latch;
    } else if (strcmp(word, "tx_changeover") == 0) {
        step->time = reader->terms->tx_changeover;
    } else if (strcmp(word, "rx_changeover") == 0) {
        step->time = reader->terms->rx_changeover;
        step->only_after_transmitting = reader->operation == OP_TRANSMITTER_OFF;
    } else {
        return take_literal_time(reader, word, &step->time);
    }
    return true;
}

/* Steps */

/* `line` is the one that the step needs, or NULL. */
static bool append(struct reader *reader, struct profile_step step, const struct named_line *line)
{
    struct procedure *procedure = &reader->profile->procedures[reader->operation];

    step.line_number = reader->line->number;
    step.lines = line ? line->lines : 0;
    if (step.lines & ~reader->terms->wired) {
        if (reader->optional)
            return true;
        if (line && !procedure->missing)
            procedure->missing = line->key;
    }
    if (procedure->count == PROFILE_STEPS_MAX)
        return outcome_fail(reader->outcome, REASON_LIMIT, "a section may have %d steps at most",
                            PROFILE_STEPS_MAX);
    procedure->steps[procedure->count++] = step;
    return true;
}

static bool read_set(struct reader *reader)
{
    const struct named_line *line = take_line(reader, "output", outputs, COUNT_OF(outputs));
    struct profile_step step = { .verb = VERB_SET };

    if (!line || !(line->largest == 1 ? take_level(reader, line->name, &step.operand)
                                      : take_value(reader, line->largest, &step.operand)))
        return false;
    if (line->on_in != ANYWHERE && line->on_in != reader->operation && step.operand.number)
        return refuse(reader, "%s can put a signal on the air, so it may go on only in [%s]",
                      line->name, profile_operation_name(line->on_in));
    return append(reader, step, line);
}

static bool read_latch(struct reader *reader)
{
    if (reader->operation == OP_LATCH)
        return refuse(reader, "[latch] says how to latch, so it cannot use latch itself");
    do {
        struct profile_step step = { .verb = VERB_LATCH };

        if (!take_value(reader, 15, &step.operand) || !append(reader, step, NULL))
            return false;
    } while (has_more(reader));
    return true;
}

static bool read_wait(struct reader *reader)
{
    struct profile_step step = { .verb = VERB_WAIT };

    return take_time(reader, &step) && append(reader, step, NULL);
}

static bool read_await(struct reader *reader)
{
    const struct named_line *line = take_line(reader, "input", inputs, COUNT_OF(inputs));
    struct profile_step step = { .verb = VERB_AWAIT };

    return line && take_level(reader, line->name, &step.operand) && take_time(reader, &step) &&
           append(reader, step, line);
}

bool profile_add_step(struct profile *profile, enum operation operation,
                      const struct profile_line *line, const struct profile_terms *terms,
                      struct outcome *outcome)
{
    static const char *const verbs[] = { "set", "latch", "wait", "await" };
    static bool (*const read[])(struct reader *) = { read_set, read_latch, read_wait, read_await };
    bool optional = strcmp(line->words[0], "optional") == 0;
    struct reader reader = { profile, operation, line, optional ? 1 : 0, optional, terms, outcome };
    int verb = profile_choose(take_word(&reader), "step", verbs, COUNT_OF(verbs), outcome);

    if (verb < 0)
        return false;
    if (optional && verb != VERB_SET && verb != VERB_AWAIT)
        return refuse(&reader, "only set and await can be optional");
    return read[verb](&reader) &&
           (!has_more(&reader) || refuse(&reader, "\"%.40s\" is left over; write one step a line",
                                         line->words[reader.next]));
}

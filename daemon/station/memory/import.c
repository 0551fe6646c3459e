#include "daemon/station/memory/import.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/json/write.h"
#include "protocol/memory/chirp.h"

struct import {
    const struct radio_config *config;
    const struct bank *before;
    struct bank after;
    struct chirp_file file;
    size_t added, replaced, unchanged, left_out;
};

static bool is_usable(const struct chirp_row *row)
{
    return row->problem[0] == '\0';
}

static void find_untunable(struct import *import)
{
    for (size_t i = 0; i < import->file.count; i++) {
        struct chirp_row *row = &import->file.rows[i];
        struct outcome why;

        if (is_usable(row) && !memory_check_tunable(&row->memory, import->config, &why))
            string_copy(row->problem, sizeof row->problem, why.message);
        import->left_out += !is_usable(row);
    }
}

static bool check_numbers(const struct chirp_file *file, struct outcome *outcome)
{
    int *lines = must_alloc((MEMORY_NUMBER_MAX + 1) * sizeof *lines);
    bool unique = true;

    for (size_t i = 0; i < file->count && unique; i++) {
        const struct chirp_row *row = &file->rows[i];
        int number = row->memory.channel.number;

        if (!is_usable(row) || number == NO_CHANNEL)
            continue;
        unique = lines[number] == 0 ||
                 outcome_fail(outcome, REASON_INVALID,
                              "lines %d and %d both have Location %d; change one, or append the "
                              "file, which gives its rows new numbers",
                              lines[number], row->line, number);
        lines[number] = row->line;
    }
    free(lines);
    return unique;
}

static bool put(struct import *import, const struct chirp_row *row, struct outcome *outcome)
{
    int number = row->memory.channel.number;

    if (!bank_put(&import->after, &row->memory, outcome))
        return outcome_fail(outcome, outcome->reason, "line %d: %s", row->line, outcome->message);
    if (!bank_find(import->before, number))
        import->added++;
    else if (bank_agrees(import->before, &import->after, number))
        import->unchanged++;
    else
        import->replaced++;
    return true;
}

static bool put_numbered(struct import *import, struct outcome *outcome)
{
    for (size_t i = 0; i < import->file.count; i++) {
        const struct chirp_row *row = &import->file.rows[i];

        if (is_usable(row) && row->memory.channel.number != NO_CHANNEL &&
            !put(import, row, outcome))
            return false;
    }
    return true;
}

/* Numbers the rows on from the last memory: all of them, or those with no number. */
static bool put_at_end(struct import *import, bool all, struct outcome *outcome)
{
    const struct bank *bank = &import->after;

    for (size_t i = 0; i < import->file.count; i++) {
        struct chirp_row *row = &import->file.rows[i];
        int *number = &row->memory.channel.number;

        if (!is_usable(row) || (!all && *number != NO_CHANNEL))
            continue;
        *number = bank->count ? bank_at(bank, bank->count - 1)->channel.number + 1 : FIRST_NUMBER;
        if (!put(import, row, outcome))
            return false;
    }
    return true;
}

static bool work_out(struct import *import, const struct memory_order *order,
                     struct outcome *outcome)
{
    if (!chirp_read(order->csv, strlen(order->csv), &import->config->caps, &import->file, outcome))
        return false;
    find_untunable(import);
    /* The wrong file must not wipe a radio's memories. */
    if (order->how != IMPORT_REPLACE || import->left_out == import->file.count)
        bank_copy(&import->after, import->before);
    if (order->how == IMPORT_APPEND)
        return put_at_end(import, true, outcome);
    return check_numbers(&import->file, outcome) && put_numbered(import, outcome) &&
           put_at_end(import, false, outcome);
}

static void release(struct import *import)
{
    bank_free(&import->after);
    chirp_file_free(&import->file);
}

static bool check_wanted(const struct import *import, const struct memory_order *order,
                         struct outcome *outcome)
{
    bool nothing = import->left_out == import->file.count;
    const struct chirp_row *row = import->file.rows;

    if (import->file.count == 0)
        return order->how != IMPORT_REPLACE ||
               outcome_fail(outcome, REASON_INVALID, "it has no channels to replace the others");
    if (import->left_out == 0 || (order->partial && !nothing))
        return true;
    while (is_usable(row))
        row++;
    return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                        "%s cannot use %zu of %zu rows (line %d: %s)%s", import->config->name,
                        import->left_out, import->file.count, row->line, row->problem,
                        nothing ? "" : "; set \"partial\" to import the others");
}

bool import_apply(struct bank *bank, const struct radio_config *config,
                  const struct memory_order *order, struct outcome *outcome)
{
    struct import import = { .config = config, .before = bank };
    bool done = work_out(&import, order, outcome) && check_wanted(&import, order, outcome);

    if (done)
        bank_move(bank, &import.after);
    release(&import);
    return done;
}

static void write_row(struct text *out, const struct chirp_row *row, const char *reason)
{
    json_open(out, NULL, '{');
    json_int(out, "line", row->line);
    json_string(out, "name", row->memory.channel.name);
    json_hz(out, "hz", row->memory.channel.freq);
    json_string(out, "reason", reason);
    json_close(out, '}');
}

static void write_rows(struct text *out, const struct import *import)
{
    const struct chirp_row *rows = import->file.rows;

    json_open(out, "left_out", '[');
    for (size_t i = 0; i < import->file.count; i++) {
        if (!is_usable(&rows[i]))
            write_row(out, &rows[i], rows[i].problem);
    }
    json_close(out, ']');
    json_open(out, "rounded", '[');
    for (size_t i = 0; i < import->file.count; i++) {
        freq_t freq = rows[i].memory.channel.freq;
        freq_t tuned = freq_round(freq, import->config->caps.step);
        char reason[CHIRP_PROBLEM_SIZE];

        if (!is_usable(&rows[i]) || llabs(tuned - freq) < HZ)
            continue;
        string_format(reason, sizeof reason, "%s has steps of %s, and will tune %s",
                      import->config->name, freq_pretty(import->config->caps.step).text,
                      freq_pretty(tuned).text);
        write_row(out, &rows[i], reason);
    }
    json_close(out, ']');
}

static void write_report(struct text *out, struct import *import)
{
    json_open(out, "result", '{');
    json_int(out, "added", (int64_t)import->added);
    json_int(out, "replaced", (int64_t)import->replaced);
    json_int(out, "unchanged", (int64_t)import->unchanged);
    json_int(out, "removed",
             (int64_t)(import->before->count + import->added - import->after.count));
    json_int(out, "total", (int64_t)import->after.count);
    write_rows(out, import);
    json_open(out, "ignored_columns", '[');
    for (char *rest = import->file.ignored.data; rest && *rest;)
        json_string(out, NULL, strsep(&rest, "\n"));
    json_close(out, ']');
    json_close(out, '}');
}

bool import_preview(const struct bank *bank, const struct radio_config *config,
                    const struct memory_order *order, struct text *out, struct outcome *outcome)
{
    struct import import = { .config = config, .before = bank };
    bool sound = work_out(&import, order, outcome);

    if (sound)
        write_report(out, &import);
    release(&import);
    return sound;
}

#include "daemon/station/memory/queries.h"

#include "daemon/station/memory/import.h"
#include "protocol/json/write.h"
#include "protocol/memory/chirp.h"

static void write_memory(struct text *out, const char *key, const struct keeper *keeper,
                         size_t index)
{
    struct outcome problem = outcome_ok;

    json_open(out, key, '{');
    bank_add_members(&keeper->bank, index, out);
    memory_check_tunable(bank_at(&keeper->bank, index), keeper->host->config, &problem);
    json_string_or_null(out, "problem", problem.message);
    json_close(out, '}');
}

static void write_summary(struct text *out, const struct keeper *keeper)
{
    json_int(out, "total", (int64_t)keeper->bank.count);
    json_string_or_null(out, "warning", keeper->saver.file.damage.message);
}

static void write_list(struct text *out, const struct keeper *keeper,
                       const struct memory_order *order)
{
    const struct bank *bank = &keeper->bank;
    size_t at = bank_position(bank, order->number);

    json_open(out, "result", '{');
    json_open(out, "memories", '[');
    for (int listed = 0; listed < order->limit && at < bank->count; listed++)
        write_memory(out, NULL, keeper, at++);
    json_close(out, ']');
    if (at < bank->count)
        json_int(out, "next", bank_at(bank, at)->channel.number);
    else
        json_raw(out, "next", "null");
    json_int(out, "first_free", bank_free_number(bank, FIRST_NUMBER));
    json_bool(out, "on_disk", keeper->host->disk != NULL);
    write_summary(out, keeper);
    json_close(out, '}');
}

static void write_export(struct text *out, const struct keeper *keeper)
{
    struct text csv = { 0 };

    chirp_write_header(&csv);
    for (size_t i = 0; i < keeper->bank.count; i++)
        chirp_write_row(&csv, bank_at(&keeper->bank, i));
    json_open(out, "result", '{');
    json_string(out, "csv", text_string(&csv));
    write_summary(out, keeper);
    json_close(out, '}');
    text_free(&csv);
}

static bool write_one(struct text *out, const struct keeper *keeper,
                      const struct memory_order *order, struct outcome *outcome)
{
    const struct memory *memory =
        memory_chosen(&keeper->bank, keeper->host->config, order, outcome);

    if (memory)
        write_memory(out, "result", keeper, bank_position(&keeper->bank, memory->channel.number));
    return memory != NULL;
}

bool memories_query(const struct keeper *keeper, const struct memory_order *order, struct text *out,
                    struct outcome *outcome)
{
    switch (order->verb) {
    case MEMORY_GET:
        return write_one(out, keeper, order, outcome);
    case MEMORY_PREVIEW:
        return import_preview(&keeper->bank, keeper->host->config, order, out, outcome);
    case MEMORY_EXPORT:
        write_export(out, keeper);
        return true;
    default:
        write_list(out, keeper, order);
        return true;
    }
}

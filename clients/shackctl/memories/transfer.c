/* Import and export of CHIRP's CSV. The daemon reads and writes the format. */
#include "clients/shackctl/files.h"
#include "clients/shackctl/memories/verbs.h"
#include "protocol/memory/chirp.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static void say_rows(struct session *session, const cJSON *rows, const char *verdict)
{
    for (const cJSON *row = first_item(rows); row; row = row->next) {
        const char *name = field_text(row, "name");
        freq_t freq = field_freq(row, "hz");

        session_say(session, "Line %d (%s%s%s) is %s: %s", (int)field_number(row, "line"), name,
                    *name && freq ? ", " : "", freq ? freq_pretty(freq).text : "", verdict,
                    field_text(row, "reason"));
    }
}

static void say_findings(struct session *session, const cJSON *report)
{
    for (const cJSON *each = first_item(field(report, "ignored_columns")); each; each = each->next)
        session_say(session, "The column \"%s\" is ignored",
                    cJSON_IsString(each) ? each->valuestring : "");
    say_rows(session, field(report, "rounded"), "off the steps");
    say_rows(session, field(report, "left_out"), "left out");
}

static void say_counts(struct session *session, const cJSON *report, const char *radio, bool dry)
{
    session_say(
        session,
        "%s%d added, %d overwritten, %d unchanged, %d deleted, %d left out; %s %s %d in all",
        dry ? "Dry run: " : "", (int)field_number(report, "added"),
        (int)field_number(report, "replaced"), (int)field_number(report, "unchanged"),
        (int)field_number(report, "removed"), cJSON_GetArraySize(field(report, "left_out")), radio,
        dry ? "would have" : "has", (int)field_number(report, "total"));
}

static cJSON *import_params(struct session *session, const struct order *order, const char *csv)
{
    cJSON *params = params_for(order->radio);

    cJSON_AddStringToObject(params, "csv", csv);
    if (session_option(session, "--append"))
        cJSON_AddStringToObject(params, "how", "append");
    else if (session_option(session, "--replace"))
        cJSON_AddStringToObject(params, "how", "replace");
    return params;
}

static bool import_text(struct session *session, const struct order *order, const char *csv)
{
    const cJSON *report =
        session_call(session, "preview_memory_import", import_params(session, order, csv));
    bool dry = session_option(session, "--dry-run") != NULL;

    if (!report)
        return false;
    if (!session->json)
        say_findings(session, report);
    if (!dry) {
        cJSON *params = import_params(session, order, csv);

        cJSON_AddTrueToObject(params, "partial");
        if (!session_call(session, "import_memories", params))
            return false;
    }
    if (session->json)
        session_say_json(session, report);
    else
        say_counts(session, report, field_text(order->radio, "name"), dry);
    return true;
}

bool memories_import(struct session *session, struct order *order)
{
    const char *path = order_take(order);
    struct text csv = { 0 };

    if (!path)
        return usage_fail(session, "give the CSV file: shackctl memories import RADIO FILE");
    if (session_option(session, "--append") && session_option(session, "--replace"))
        return usage_fail(session, "give --append or --replace, not both");
    bool read = file_read_text(session, path, CHIRP_FILE_MAX, &csv);
    bool done = read && import_text(session, order, text_string(&csv));

    text_free(&csv);
    /* Without an answer, nobody knows whether the import went through. */
    if (read && !done && session->status != STATUS_UNREACHABLE)
        return session_fail(session, STATUS_REFUSED, session->failure.reason,
                            "%s was not imported: %s", path, session->failure.message);
    return done;
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return *text == '\0';
}

bool memories_export(struct session *session, struct order *order)
{
    const char *path = order_take(order);
    const cJSON *result = session_call(session, "export_memories", params_for(order->radio));
    struct text file = { 0 };

    if (!result)
        return false;
    say_warning(result);
    if (session->json && !path) {
        session_say_json(session, result);
        return true;
    }
    /* Export may be a slip for import, or the backup of memories that have just been lost. */
    if (path && field_number(result, "total") == 0 && file_has_contents(path) && !order->confirmed)
        return session_fail(
            session, STATUS_REFUSED, REASON_UNCONFIRMED,
            "%s has no memories, so %s was left as it is; add --confirm to empty it",
            field_text(order->radio, "name"), path);
    /* Without the mark, Excel reads accents in the local code page. */
    if (!is_ascii(field_text(result, "csv")))
        text_add(&file, BYTE_ORDER_MARK);
    text_add(&file, field_text(result, "csv"));
    bool written = file_write(session, path ? path : "-", &file);

    text_free(&file);
    return written;
}

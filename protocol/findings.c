#include "protocol/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/json/write.h"
#include "protocol/utf8.h"

static const char *const verdict_names[] = { "ok", "note", "warning", "trouble" };

struct finding *findings_add(struct findings *findings, enum verdict verdict, const char *radio,
                             const char *check, const char *format, ...)
{
    findings->items = must_realloc(findings->items, ++findings->count * sizeof *findings->items);
    struct finding *finding = &findings->items[findings->count - 1];
    va_list args;

    *finding = (struct finding){ .verdict = verdict };
    string_copy(finding->radio, sizeof finding->radio, radio);
    string_copy(finding->check, sizeof finding->check, check);
    va_start(args, format);
    vsnprintf(finding->message, sizeof finding->message, format, args);
    va_end(args);
    utf8_make_printable(finding->radio);
    utf8_make_printable(finding->message);
    return finding;
}

struct finding *findings_add_explained(struct findings *findings, enum verdict verdict,
                                       const char *radio, const char *check, const char *message)
{
    const char *fix = strstr(message, "; ");
    int length = (int)(fix ? (size_t)(fix - message) : strlen(message));
    struct finding *finding =
        findings_add(findings, verdict, radio, check, "%.*s", length, message);

    if (fix)
        finding_advise(finding, "%s", fix + 2);
    return finding;
}

void finding_advise(struct finding *finding, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    vsnprintf(finding->fix, sizeof finding->fix, format, args);
    va_end(args);
    utf8_make_printable(finding->fix);
}

size_t findings_troubles(const struct findings *findings)
{
    size_t troubles = 0;

    for (size_t i = 0; i < findings->count; i++)
        troubles += findings->items[i].verdict == VERDICT_TROUBLE;
    return troubles;
}

void findings_print(const struct findings *findings, struct text *out)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];

        text_printf(out, "%-9s%s%s%s\n", verdict_names[finding->verdict], finding->radio,
                    finding->radio[0] ? ": " : "", finding->message);
        if (finding->fix[0])
            text_printf(out, "%-9s%s: %s\n", "", finding->verdict > VERDICT_NOTE ? "fix" : "next",
                        finding->fix);
    }
}

void findings_print_total(const struct findings *findings, struct text *out)
{
    size_t troubles = findings_troubles(findings);

    if (troubles == 0)
        text_add(out, "No trouble found.\n");
    else
        text_printf(out, "%zu trouble%s found.\n", troubles, troubles == 1 ? "" : "s");
}

void findings_write(const struct findings *findings, struct text *out)
{
    json_int(out, "troubles", (int64_t)findings_troubles(findings));
    json_open(out, "findings", '[');
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];

        json_open(out, NULL, '{');
        json_string(out, "verdict", verdict_names[finding->verdict]);
        json_string_or_null(out, "radio", finding->radio);
        json_string(out, "check", finding->check);
        json_string(out, "message", finding->message);
        json_string_or_null(out, "fix", finding->fix);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static const char *member(const cJSON *object, const char *name)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, name));

    return text ? text : "";
}

bool findings_read(struct findings *findings, const cJSON *object)
{
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(object, "findings");

    if (!cJSON_IsArray(list))
        return false;
    for (const cJSON *item = list->child; item; item = item->next) {
        enum verdict verdict = VERDICT_OK;

        while (verdict < VERDICT_TROUBLE &&
               strcmp(verdict_names[verdict], member(item, "verdict")) != 0)
            verdict++;
        finding_advise(findings_add(findings, verdict, member(item, "radio"), member(item, "check"),
                                    "%s", member(item, "message")),
                       "%s", member(item, "fix"));
    }
    return true;
}

void findings_free(struct findings *findings)
{
    free(findings->items);
    *findings = (struct findings){ 0 };
}

/* Showing memories. */
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/memories/verbs.h"
#include "protocol/number.h"
#include "protocol/text.h"
#include "protocol/utf8.h"

#define NAME_WIDTH_MAX 32

bool number_parse(const char *word, int *number)
{
    int value = word ? digits_value(word, 9) : -1;

    if (value < 0)
        return false;
    *number = value;
    return true;
}

const cJSON *take_memory(struct session *session, struct order *order)
{
    char value[VALUE_SIZE];
    int number = 0;

    if (order->word_count == 0) {
        session_set_failure(session, STATUS_USAGE, REASON_INVALID,
                            "give the memory's number or its name");
        return NULL;
    }
    cJSON *params = params_for(order->radio);

    order_take_rest(order, value);
    if (number_parse(value, &number))
        cJSON_AddNumberToObject(params, "number", number);
    else
        cJSON_AddStringToObject(params, "name", value);
    return session_call(session, "get_memory", params);
}

static void word_details(const cJSON *memory, struct text *out)
{
    struct freq_text offset = freq_pretty(field_freq(memory, "offset_hz"));
    const cJSON *chirp = field(memory, "chirp");

    if (field_is(memory, "duplex", "split"))
        text_printf(out, "  transmits on %s", offset.text);
    else if (field_is(memory, "duplex", "off"))
        text_add(out, "  receive only");
    else if (!field_is(memory, "duplex", "none"))
        text_printf(out, "  %s%s", field_text(memory, "duplex"), offset.text);
    if (field_freq(memory, "tone_hz") != 0)
        text_printf(out, "  tone %s Hz", freq_in_hz(field_freq(memory, "tone_hz")).text);
    if (field_is(chirp, "Tone", "DTCS"))
        text_printf(out, "  DCS %s",
                    field(chirp, "DtcsCode") ? field_text(chirp, "DtcsCode") : "023");
    if (field_flag(memory, "skip"))
        text_add(out, "  skip");
    if (*field_text(memory, "problem"))
        text_printf(out, "  cannot be tuned: %s", field_text(memory, "problem"));
    if (*field_text(memory, "comment"))
        text_printf(out, "  (%s)", field_text(memory, "comment"));
    for (char *end = out->data; end && (end = strchr(end, '\n'));)
        *end = ' ';
}

bool say_memory(struct session *session, const char *prefix, const cJSON *memory)
{
    const char *name = field_text(memory, "name");
    struct text details = { 0 };

    if (!memory)
        return false;
    word_details(memory, &details);
    if (session->json)
        session_say_json(session, memory);
    else
        session_say(session, "%s%d  %s%s%s %s%s", prefix, (int)field_number(memory, "number"), name,
                    *name ? "  " : "", freq_pretty(field_freq(memory, "hz")).text,
                    field_text(memory, "mode"), text_string(&details));
    text_free(&details);
    return true;
}

void say_warning(const cJSON *result)
{
    struct outcome warning;

    string_copy(warning.message, sizeof warning.message, field_text(result, "warning"));
    utf8_make_printable(warning.message);
    if (warning.message[0])
        fprintf(stderr, "shackctl: warning: %s\n", warning.message);
}

static int characters_in(const char *text)
{
    int count = 0;

    for (; *text; text++)
        count += ((unsigned char)*text & 0xC0) != 0x80;
    return count;
}

static int name_width(const cJSON *memories)
{
    int width = 0;

    for (const cJSON *memory = first_item(memories); memory; memory = memory->next) {
        int length = characters_in(field_text(memory, "name"));

        width = length > width && length <= NAME_WIDTH_MAX ? length : width;
    }
    return width;
}

static void say_rows(struct session *session, const cJSON *memories)
{
    int width = name_width(memories);

    for (const cJSON *memory = first_item(memories); memory; memory = memory->next) {
        const char *name = field_text(memory, "name");
        int padding = width - characters_in(name);
        struct text details = { 0 };

        word_details(memory, &details);
        session_say(session, "%5d  %s%*s  %13s  %-*s%s", (int)field_number(memory, "number"), name,
                    padding > 0 ? padding : 0, "", freq_pretty(field_freq(memory, "hz")).text,
                    details.length > 0 ? 3 : 0, field_text(memory, "mode"), text_string(&details));
        text_free(&details);
    }
}

/* Adds every page to `all`, and gives the last. */
static const cJSON *fetch_all(struct session *session, const struct order *order, cJSON *all)
{
    for (double from = 0;;) {
        cJSON *params = params_for(order->radio);

        cJSON_AddNumberToObject(params, "from", from);
        const cJSON *page = session_call(session, "list_memories", params);

        for (const cJSON *each = first_item(field(page, "memories")); each; each = each->next)
            cJSON_AddItemToArray(all, cJSON_Duplicate(each, true));
        if (field_number(page, "next") <= from)
            return page;
        from = field_number(page, "next");
    }
}

bool memories_list(struct session *session, struct order *order)
{
    cJSON *all = cJSON_CreateArray();
    const cJSON *page = fetch_all(session, order, all);

    say_warning(page);
    if (page && session->json)
        session_say_json(session, all);
    else if (page && !first_item(all))
        session_say(session, "%s has no memories", field_text(order->radio, "name"));
    else if (page)
        say_rows(session, all);
    cJSON_Delete(all);
    return page != NULL;
}

bool memories_show(struct session *session, struct order *order)
{
    return say_memory(session, "", take_memory(session, order));
}

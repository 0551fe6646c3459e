#include "protocol/json/read.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "protocol/utf8.h"

#define MEMBERS_MAX 256 /* repeated keys are found pair by pair */

static bool is_usable_escape(const char *digits, size_t available)
{
    for (size_t i = 0; i < 4; i++) {
        if (i >= available || !isxdigit((unsigned char)digits[i]))
            return false;
    }
    return memcmp(digits, "0000", 4) != 0;
}

static bool check_text(const char *text, size_t length, struct outcome *outcome)
{
    bool in_string = false;
    int depth = 0;

    if (memchr(text, '\0', length) || !utf8_is_valid(text, length))
        return outcome_fail(outcome, REASON_BAD_JSON, "JSON must be UTF-8, with no NUL byte");
    for (size_t at = 0; at < length; at++) {
        char character = text[at];

        if (character == '"') {
            in_string = !in_string;
        } else if (in_string && character == '\\' && ++at < length) {
            if (text[at] == 'u' && !is_usable_escape(text + at + 1, length - at - 1))
                return outcome_fail(outcome, REASON_BAD_JSON,
                                    "the \\u at byte %zu needs four hex digits, not all 0", at);
        } else if (!in_string) {
            depth +=
                (character == '{' || character == '[') - (character == '}' || character == ']');
            if (depth > JSON_DEPTH_MAX)
                return outcome_fail(outcome, REASON_LIMIT, "JSON may nest at most %d levels deep",
                                    JSON_DEPTH_MAX);
        }
    }
    return true;
}

static bool check_members(const cJSON *object, struct outcome *outcome)
{
    size_t count = 0;

    for (const cJSON *member = object->child; member; member = member->next) {
        if (++count > MEMBERS_MAX)
            return outcome_fail(outcome, REASON_LIMIT, "an object may have at most %d keys",
                                MEMBERS_MAX);
        if (json_member(object, member->string) != member)
            return outcome_fail(outcome, REASON_BAD_REQUEST, "the key \"%.40s\" is given twice",
                                member->string);
    }
    return true;
}

static bool check_keys(const cJSON *root, struct outcome *outcome)
{
    const cJSON *next_at[JSON_DEPTH_MAX + 1] = { root };

    for (int depth = 0; depth >= 0;) {
        const cJSON *item = next_at[depth];

        if (!item) {
            depth--;
            continue;
        }
        if (cJSON_IsObject(item) && !check_members(item, outcome))
            return false;
        next_at[depth] = item->next;
        if (item->child)
            next_at[++depth] = item->child;
    }
    return true;
}

cJSON *json_parse(const char *text, size_t length, struct outcome *outcome)
{
    const char *end = text;

    if (!check_text(text, length, outcome))
        return NULL;
    cJSON *root = cJSON_ParseWithLengthOpts(text, length, &end, false);
    while (root && end < text + length && strchr(" \t\r\n", *end))
        end++;
    if (!root || end < text + length)
        outcome_set(outcome, REASON_BAD_JSON, "not JSON: it goes wrong at byte %td",
                    end - text + 1);
    else if (check_keys(root, outcome))
        return root;
    cJSON_Delete(root);
    return NULL;
}

cJSON *json_parse_stored(const struct text *file, int newest_format, struct outcome *outcome)
{
    cJSON *root = json_parse(text_string(file), file->length, outcome);
    int64_t format = 0;

    if (!root)
        return NULL;
    if (!json_integer(json_member(root, "format"), 1, INT32_MAX, &format))
        outcome_set(outcome, REASON_STORAGE, "it has no format version");
    else if (format > newest_format)
        outcome_set(outcome, REASON_STORAGE, "it has format %d, from a later shackd", (int)format);
    else
        return root;
    cJSON_Delete(root);
    return NULL;
}

const cJSON *json_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *json_member_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(json_member(object, key));

    return text ? text : "";
}

bool json_integer(const cJSON *item, int64_t min, int64_t max, int64_t *number)
{
    if (!item || !cJSON_IsNumber(item))
        return false;
    double value = item->valuedouble;

    if (!(value >= (double)min && value <= (double)max) || value != floor(value))
        return false;
    *number = (int64_t)value;
    return true;
}

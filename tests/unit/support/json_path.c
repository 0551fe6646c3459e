#include "tests/unit/support/json_path.h"

#include "protocol/base.h"
#include "tests/unit/support/check.h"

const cJSON *json_at(const cJSON *root, const char *path)
{
    while (root && *path) {
        int length = (int)strcspn(path, ".");
        char key[64];

        string_format(key, sizeof key, "%.*s", length, path);
        root = cJSON_IsArray(root) ? cJSON_GetArrayItem(root, (int)strtol(key, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(root, key);
        path += length + (path[length] == '.');
    }
    return root;
}

static const cJSON *demand(const cJSON *root, const char *path, cJSON_bool (*is)(const cJSON *))
{
    const cJSON *item = json_at(root, path);

    if (!item || !is(item))
        fail_msg("\"%s\" is absent or of another kind in %s", path, cJSON_PrintUnformatted(root));
    return item;
}

double json_number_at(const cJSON *root, const char *path)
{
    return demand(root, path, cJSON_IsNumber)->valuedouble;
}

bool json_bool_at(const cJSON *root, const char *path)
{
    return cJSON_IsTrue(demand(root, path, cJSON_IsBool));
}

const char *json_text_at(const cJSON *root, const char *path)
{
    return demand(root, path, cJSON_IsString)->valuestring;
}

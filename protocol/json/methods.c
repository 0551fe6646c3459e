#include "protocol/json/methods.h"

#include "protocol/json/write.h"

const struct method *method_at(size_t index)
{
    static const struct method *const tables[] = {
        core_methods,  dial_methods,    correction_methods, memory_methods, scan_methods,
        keyer_methods, pattern_methods, lines_methods,      access_methods, relay_methods,
    };

    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (const struct method *method = tables[table]; method->name; method++) {
            if (index-- == 0)
                return method;
        }
    }
    return NULL;
}

static void describe_param(struct text *out, const struct param *param)
{
    json_open(out, NULL, '{');
    json_string(out, "name", param->name);
    json_string(out, "description", param->help);
    json_bool(out, "required", param->need == REQUIRED);
    json_raw(out, "schema", param->type->schema);
    json_close(out, '}');
}

static void describe_method(struct text *out, const struct method *method)
{
    json_open(out, NULL, '{');
    json_string(out, "name", method->name);
    json_string(out, "summary", method->help);
    json_string(out, "paramStructure", "by-name");
    json_open(out, "params", '[');
    for (const struct param *param = method->params; param->name; param++)
        describe_param(out, param);
    json_close(out, ']');
    json_open(out, "result", '{');
    json_string(out, "name", "result");
    json_string(out, "description", method->result ? method->result : "The state.");
    json_raw(out, "schema", method->result ? "{}" : "{\"type\":\"object\"}");
    json_close(out, '}');
    json_close(out, '}');
}

void json_discovery(struct text *out, const char *key)
{
    json_open(out, key, '{');
    json_string(out, "openrpc", "1.2.6");
    json_open(out, "info", '{');
    json_string(out, "title", "shackd");
    json_string(out, "version", SHACKD_VERSION);
    json_close(out, '}');
    json_open(out, "methods", '[');
    for (size_t i = 0; method_at(i); i++)
        describe_method(out, method_at(i));
    json_close(out, ']');
    json_close(out, '}');
}

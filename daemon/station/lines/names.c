#include "daemon/station/lines/names.h"

#include <string.h>
#include <strings.h>

#include "protocol/json/params.h"
#include "protocol/json/write.h"

static const struct line_group *group_with(const struct line_group *groups, line_mask line)
{
    for (; groups && groups->key; groups++) {
        if (groups->lines & line)
            return groups;
    }
    return NULL;
}

const char *line_guarded_by(const struct radio_config *config, unsigned number)
{
    const struct line_group *group = group_with(common_lines, LINE_BIT(number));

    if (!group)
        group = group_with(config->model->lines, LINE_BIT(number));
    return group ? group->guarded_by : NULL;
}

/* Empty for a line to a simulator. */
static const char *pin_name(const struct pin *pin)
{
    static const char *const modem_lines[] = {
        [PIN_RTS] = "rts", [PIN_DTR] = "dtr", [PIN_CTS] = "cts", [PIN_DSR] = "dsr"
    };

    return modem_lines[pin->kind] ? modem_lines[pin->kind] : pin->gpio;
}

static void drop_punctuation(char *to, size_t size, const char *name)
{
    size_t length = 0;

    for (; *name && length + 1 < size; name++) {
        if (!strchr("[]_-", *name))
            to[length++] = *name;
    }
    to[length] = '\0';
}

static bool is_called(const struct pin *pin, const char *name)
{
    char label[sizeof pin->label];
    char typed[2 * sizeof pin->label];

    drop_punctuation(label, sizeof label, pin->label);
    drop_punctuation(typed, sizeof typed, name);
    return strcasecmp(label, typed) == 0 || (*name && strcasecmp(pin_name(pin), name) == 0);
}

bool line_find(const struct radio_config *config, const char *name, unsigned *number,
               struct outcome *outcome)
{
    const struct wiring *wiring = &config->wiring;
    const char *names[LINES_MAX];
    size_t count = 0;

    for (*number = 0; *number < LINES_MAX; ++*number) {
        if (!(wiring->wired & LINE_BIT(*number)))
            continue;
        if (is_called(&wiring->pins[*number], name))
            return true;
        names[count++] = wiring->pins[*number].label;
    }
    outcome_set(outcome, REASON_INVALID, "%s has no line \"%s\"", config->name, name);
    offer_names(outcome, name, names, count);
    return false;
}

void lines_describe(const struct radio_config *config, line_mask active, const char *key,
                    struct text *out)
{
    const struct wiring *wiring = &config->wiring;

    json_open(out, key, '[');
    for (unsigned number = 0; number < LINES_MAX; number++) {
        const struct pin *pin = &wiring->pins[number];
        line_mask line = LINE_BIT(number);

        if (!(wiring->wired & line))
            continue;
        json_open(out, NULL, '{');
        json_string(out, "name", pin->label);
        json_string_or_null(out, "pin", pin_name(pin));
        json_bool(out, "output", wiring->outputs & line);
        json_bool(out, "active_low", pin->active_low);
        json_bool(out, "active", active & line);
        json_bool(out, "keys", line_guarded_by(config, number) != NULL);
        json_close(out, '}');
    }
    json_close(out, ']');
}

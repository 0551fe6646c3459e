#include "protocol/caps.h"

#include <string.h>

const char *ptt_method_name(enum ptt_method method)
{
    static const char *const names[] = {
        [PTT_NONE] = "none", [PTT_CAT] = "cat",   [PTT_RTS] = "rts",
        [PTT_DTR] = "dtr",   [PTT_GPIO] = "gpio",
    };

    return names[method];
}

int caps_normal_width(const struct caps *caps, enum mode mode)
{
    for (const struct filter *filter = caps->filters; filter && filter->modes; filter++) {
        if (filter->modes & MODE_BIT(mode))
            return filter->width_hz;
    }
    return 0;
}

const struct function *caps_find_function(const struct caps *caps, const char *name)
{
    for (size_t i = 0; i < caps->function_count; i++) {
        if (strcmp(caps->functions[i].name, name) == 0)
            return &caps->functions[i];
    }
    return NULL;
}

struct bands caps_amateur_bands(const struct caps *caps)
{
    const struct bands tunes = { 1, { caps->tunes } };
    const struct bands amateur = bands_amateur(caps->region);

    return bands_intersect(&amateur, &tunes);
}

/* Keeps the first value ever seen of each of caps.keepsakes, in RADIO.keepsakes.json. They are for
 * the owner: what a radio's EEPROM held before shackd was told to overwrite it. */
#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/feature.h"
#include "daemon/station/kept_file.h"
#include "protocol/json/read.h"
#include "protocol/json/write.h"

#define FORMAT 1
#define RETRY_DELAY (60 * SECONDS)

struct keepsakes {
    const struct feature_host *host;
    struct kept_file file;
    struct details kept;
    bool dirty, saving;
    struct timer retry;
};

static bool read_file(void *context, const struct text *file, struct outcome *outcome)
{
    struct keepsakes *self = context;
    cJSON *root = json_parse_stored(file, FORMAT, outcome);

    if (!root)
        return false;
    for (const char *const *name = self->host->config->caps.keepsakes; *name; name++) {
        const cJSON *item = json_member(root, *name);
        struct value value = { VALUE_NONE };

        if (cJSON_IsString(item))
            value = value_text(item->valuestring);
        else if (json_integer(item, INT32_MIN, UINT32_MAX, &value.number))
            value.kind = VALUE_INT;
        details_set(&self->kept, *name, &value);
    }
    cJSON_Delete(root);
    return true;
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct keepsakes *self = context;
    bool failed = outcome->reason != REASON_OK;

    if (failed)
        log_warning("radio %s: %s is not stored: %s", self->host->config->name, self->file.name,
                    outcome->message);
    self->saving = false;
    self->dirty |= failed;
    if (self->dirty)
        timer_start(&self->retry, failed ? RETRY_DELAY : 0);
    radio_touch(self->host->radio);
}

static void save(void *context)
{
    struct keepsakes *self = context;
    struct text file = { 0 };

    if (!self->dirty || self->saving || !kept_file_is_kept(&self->file))
        return;
    json_open(&file, NULL, '{');
    json_int(&file, "format", FORMAT);
    for (size_t i = 0; i < self->kept.count; i++)
        json_value(&file, self->kept.fields[i].name, &self->kept.fields[i].value);
    json_close(&file, '}');
    text_add_char(&file, '\n');
    self->dirty = false;
    self->saving = true;
    kept_file_save(&self->file, &file, on_saved, self);
    text_free(&file);
}

static void changed(void *context, const struct radio_state *state)
{
    struct keepsakes *self = context;

    for (const char *const *name = self->host->config->caps.keepsakes; name && *name; name++) {
        const struct value *value = details_get(state->details, *name);

        if (value && !details_get(&self->kept, *name)) {
            details_set(&self->kept, *name, value);
            self->dirty = true;
            save(self);
        }
    }
}

static void *create(const struct feature_host *host)
{
    struct keepsakes *self = must_alloc(sizeof *self);
    const struct radio_config *config = host->config;

    self->host = host;
    timer_init(&self->retry, host->clock, save, self);
    /* A simulator's values must not take the place of a real radio's. */
    if (config->caps.keepsakes)
        kept_file_open(&self->file, host->disk, config->name,
                       config->sim_settings ? "simulated-keepsakes" : "keepsakes", read_file, self);
    return self;
}

static void destroy(void *self)
{
    timer_stop(&((struct keepsakes *)self)->retry);
    free(self);
}

static void shut_down(void *self, const char *why UNUSED)
{
    save(self);
}

static bool is_busy(const void *self)
{
    return ((const struct keepsakes *)self)->saving;
}

const struct feature keepsakes_feature = {
    .kind = COMMAND_COUNT, /* it serves none */
    .create = create,
    .destroy = destroy,
    .changed = changed,
    .shut_down = shut_down,
    .is_busy = is_busy,
};

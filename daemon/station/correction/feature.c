/* Keeps a radio's frequency correction. A change counts, and is answered, once it is on disk. */
#include "daemon/station/feature.h"

#include <stdlib.h>

#include "daemon/station/saver.h"
#include "protocol/json/read.h"
#include "protocol/json/write.h"

#define FORMAT 1

struct corrector {
    const struct feature_host *host;
    struct saver saver;
    struct correction in_force, being_saved, wanted;
};

static void write_members(struct text *out, const struct correction *correction)
{
    json_hz(out, "hz", correction->offset);
    json_open(out, "bands", '{');
    for (size_t i = 0; i < correction->bands.count; i++) {
        if (correction->by_band[i].has_own)
            json_hz(out, band_name_at(correction->bands.ranges[i].low),
                    correction->by_band[i].offset);
    }
    json_close(out, '}');
}

static bool read_offset(const struct corrector *self, const cJSON *item, freq_t *offset)
{
    if (!cJSON_IsNumber(item) || !freq_from_hz(item->valuedouble, offset))
        return false;
    *offset = freq_round(*offset, self->host->config->caps.step);
    return llabs(*offset) <= CORRECTION_MAX;
}

static bool read_file(void *context, const struct text *file, struct outcome *outcome)
{
    struct corrector *self = context;
    struct correction read = self->in_force;
    cJSON *root = json_parse_stored(file, FORMAT, outcome);

    if (!root)
        return false;
    bool whole = read_offset(self, json_member(root, "hz"), &read.offset);

    for (size_t i = 0; i < read.bands.count && whole; i++) {
        const cJSON *own =
            json_member(json_member(root, "bands"), band_name_at(read.bands.ranges[i].low));

        read.by_band[i].has_own = own != NULL;
        whole = !own || read_offset(self, own, &read.by_band[i].offset);
    }
    cJSON_Delete(root);
    if (whole)
        self->in_force = read;
    return whole || outcome_fail(outcome, REASON_STORAGE, "an offset is missing or wrong");
}

static void write_file(void *context, struct text *file)
{
    struct corrector *self = context;

    self->being_saved = self->wanted;
    json_open(file, NULL, '{');
    json_int(file, "format", FORMAT);
    write_members(file, &self->wanted);
    json_close(file, '}');
    text_add_char(file, '\n');
}

static void saved(void *context)
{
    struct corrector *self = context;

    self->in_force = self->being_saved;
    radio_correct(self->host->radio, &self->in_force);
}

static void take_back(void *context, struct outcome *cause UNUSED)
{
    struct corrector *self = context;

    self->wanted = self->in_force;
}

static void change(struct correction *correction, const struct correction_order *order,
                   freq_t offset)
{
    if (order->for_band) {
        int band = bands_find(&correction->bands, order->band_at);

        correction->by_band[band].has_own = !order->clear;
        correction->by_band[band].offset = offset;
    } else if (order->clear) {
        *correction = (struct correction){ .bands = correction->bands };
    } else {
        correction->offset = offset;
    }
}

static struct tickets *admit(void *context, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct corrector *self = context;
    const struct radio_config *config = self->host->config;
    freq_t offset = freq_round(command->freq, config->caps.step);

    if (offset == 0 && command->freq != 0) {
        outcome_set(outcome, REASON_OUT_OF_RANGE,
                    "%s tunes in steps of %s, so it cannot be corrected by %s", config->name,
                    freq_pretty(config->caps.step).text, freq_pretty(command->freq).text);
        return NULL;
    }
    if (!radio_check_owner(self->host->radio, client, outcome) ||
        !kept_file_check_writable(&self->saver.file, outcome))
        return NULL;
    change(&self->wanted, &command->correction, offset);
    return saver_changed(&self->saver);
}

static bool query(void *context, const struct command *command UNUSED, struct text *out,
                  struct outcome *outcome UNUSED)
{
    json_open(out, "result", '{');
    write_members(out, &((struct corrector *)context)->in_force);
    json_close(out, '}');
    return true;
}

static void *create(const struct feature_host *host)
{
    static const struct saver_ops ops = { write_file, saved, take_back };
    struct corrector *self = must_alloc(sizeof *self);

    self->host = host;
    saver_init(&self->saver, host, &ops, self);
    self->in_force.bands = caps_amateur_bands(&host->config->caps);
    kept_file_open(&self->saver.file, host->disk, host->config->name, "correction", read_file,
                   self);
    self->wanted = self->in_force;
    radio_correct(host->radio, &self->in_force);
    return self;
}

static void destroy(void *context)
{
    saver_release(&((struct corrector *)context)->saver);
    free(context);
}

static bool is_busy(const void *context)
{
    return saver_is_busy(&((const struct corrector *)context)->saver);
}

const struct feature correction_feature = { .kind = COMMAND_CORRECTION,
                                            .create = create,
                                            .destroy = destroy,
                                            .admit = admit,
                                            .query = query,
                                            .is_busy = is_busy };

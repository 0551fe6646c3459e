#include "daemon/station/saver.h"

static void answer_all(struct saver *saver, const struct outcome *outcome)
{
    saver->dirty = false;
    timer_stop(&saver->timer);
    tickets_answer(&saver->this_save, outcome);
    tickets_answer(&saver->next_save, outcome);
}

static void on_saved(void *context, const struct outcome *outcome)
{
    struct saver *saver = context;
    struct outcome failure = *outcome;

    saver->saving = false;
    if (outcome->reason == REASON_OK) {
        saver->ops->saved(saver->context);
        tickets_answer(&saver->this_save, outcome);
    } else {
        saver->ops->take_back(saver->context, &failure);
        answer_all(saver, &failure);
    }
    if (saver->dirty)
        timer_start(&saver->timer, 0);
    radio_touch(saver->radio);
}

static void save(void *context)
{
    struct saver *saver = context;
    struct text file = { 0 };

    saver->dirty = false;
    saver->saving = true;
    tickets_move(&saver->this_save, &saver->next_save);
    saver->ops->write(saver->context, &file);
    if (saver->file.disk)
        kept_file_save(&saver->file, &file, on_saved, saver);
    else
        on_saved(saver, &outcome_ok);
    text_free(&file);
}

void saver_init(struct saver *saver, const struct feature_host *host, const struct saver_ops *ops,
                void *context)
{
    *saver = (struct saver){ .radio = host->radio, .ops = ops, .context = context };
    timer_init(&saver->timer, host->clock, save, saver);
}

void saver_release(struct saver *saver)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "shackd is stopping");
    answer_all(saver, &why);
}

struct tickets *saver_changed(struct saver *saver)
{
    saver->dirty = true;
    if (!saver->saving && !timer_is_running(&saver->timer))
        timer_start(&saver->timer, 0);
    return &saver->next_save;
}

bool saver_is_busy(const struct saver *saver)
{
    return saver->dirty || saver->saving;
}

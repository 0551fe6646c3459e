/* Gives the port to the driver for the configured kind of CAT, or to a firmware update. */
#include "backends/ft757gx/functions.h"
#include "backends/ft757gx/update.h"

struct ft757 {
    struct driver_port *port;
    const struct cat_driver *cat;
    struct update update;
    max_align_t cat_state[];
};

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    const struct ft757_options *options = setup->settings;
    const struct cat_driver *cat =
        options->cat == CAT_KENWOOD ? &ft757_kenwood_driver : &ft757_frame_driver;
    struct ft757 *radio = must_alloc(sizeof *radio + cat->size);

    radio->port = radio->update.port = port;
    radio->update.options = options;
    radio->cat = cat;
    cat->init(radio->cat_state, port, options);
    return radio;
}

/* Half a firmware could make anything of a command, so it is sent none. */
static bool speaks_cat(const struct ft757 *radio)
{
    return !update_is_running(&radio->update) && !radio->update.half_written;
}

static void resume_cat(struct ft757 *radio)
{
    if (speaks_cat(radio))
        radio->cat->connected(radio->cat_state);
}

static void connected(void *machine)
{
    struct ft757 *radio = machine;

    update_reconnected(&radio->update);
    resume_cat(radio);
}

static void start(void *machine, const struct job *job)
{
    struct ft757 *radio = machine;

    if (job->kind == JOB_FUNCTION && job->function->id == FUNCTION_UPDATE)
        update_start(&radio->update, job->file);
    else if (speaks_cat(radio))
        radio->cat->start(radio->cat_state, job);
    else /* only an unkey is sent to a radio that is offline */
        report_done(radio->port);
}

static void hurry(void *machine)
{
    struct ft757 *radio = machine;

    if (update_is_running(&radio->update)) {
        update_stop(&radio->update);
        resume_cat(radio);
    } else if (radio->cat->hurry) {
        radio->cat->hurry(radio->cat_state);
    }
}

static bool withdraw(void *machine)
{
    struct ft757 *radio = machine;

    return radio->cat->withdraw(radio->cat_state);
}

static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    struct ft757 *radio = machine;

    if (speaks_cat(radio)) {
        radio->cat->events.bytes(radio->cat_state, bytes, count);
    } else if (update_is_running(&radio->update)) {
        update_bytes(&radio->update, bytes, count);
        resume_cat(radio);
    }
}

static void on_deadline(void *machine)
{
    struct ft757 *radio = machine;

    if (speaks_cat(radio)) {
        radio->cat->events.deadline(radio->cat_state);
    } else if (update_is_running(&radio->update)) {
        update_deadline(&radio->update);
        resume_cat(radio);
    }
}

const struct driver ft757_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .hurry = hurry,
    .withdraw = withdraw,
    .events = { .bytes = on_bytes, .deadline = on_deadline },
};

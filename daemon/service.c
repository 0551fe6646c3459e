#include "daemon/service.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/hang_watch.h"
#include "daemon/io/hardware.h"
#include "daemon/io/log.h"
#include "daemon/io/loop_clock.h"
#include "daemon/io/sim_wire.h"
#include "daemon/io/state_dir.h"
#include "daemon/io/tcp_wire.h"
#include "daemon/net/front_ends.h"
#include "daemon/reloader.h"
#include "daemon/supervisor.h"

static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGTSTP };

struct service {
    struct config *config; /* held */
    struct service_options options;
    struct reloader reloader;
    bool ready, stopping, reload_owed;
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(signals)];
    struct clock *clock;
    struct disk *disk;
    struct front_ends *front_ends; /* NULL for --safe */
    struct supervisor *supervisor; /* likewise */
    struct station *station;
};

static struct wire *make_wire(void *context, const struct radio_config *radio)
{
    struct service *service = context;

    if (radio->sim_settings)
        return sim_wire_create(service->clock, radio->name, &radio->wiring, radio->model,
                               radio->sim_settings);
    struct wire *local =
        hardware_wire_create(&service->loop, service->clock, radio->name, &radio->wiring);

    if (!radio->model->server)
        return local;
    return tcp_wire_create(&service->loop, service->clock, radio->model->server(radio->settings),
                           local);
}

static struct wire *make_own_wire(void *context, const struct wiring *wiring)
{
    struct service *service = context;

    return hardware_wire_create(&service->loop, service->clock, "[daemon]", wiring);
}

static bool take_config(struct service *service, struct config *config, struct outcome *outcome)
{
    struct outcome relapse;

    if (strcmp(config->state_dir, service->config->state_dir) != 0)
        return outcome_fail(outcome, REASON_INVALID, "a new state_dir needs a restart");
    if (!front_ends_configure(service->front_ends, config, outcome)) {
        if (!front_ends_configure(service->front_ends, service->config, &relapse))
            log_error("%s", relapse.message);
        return false;
    }
    if (!service->options.fixed_log_level)
        log_set_level(config->log_level);
    hang_watch_set_timeout(config->hang_timeout);
    config_destroy(service->config);
    service->config = config_hold(config);
    station_reload(service->station, config);
    return true;
}

static void on_config_loaded(void *context, struct config *config, const char *error)
{
    struct service *service = context;
    struct outcome outcome;

    if (service->stopping) {
        /* too late to matter */
    } else if (config && take_config(service, config, &outcome)) {
        supervisor_ready(service->supervisor, "Running with the new settings");
    } else {
        log_error("the old settings stay: %s", config ? outcome.message : error);
        supervisor_ready(service->supervisor, "Running with the old settings; the log says why");
    }
    config_destroy(config);
}

static void reload(struct service *service)
{
    service->reload_owed = !service->ready;
    if (!service->options.path) {
        log_info("there is no configuration file to read again");
    } else if (service->ready && !service->stopping) {
        supervisor_reloading(service->supervisor);
        log_info("reading %s again", service->options.path);
        reloader_start(&service->reloader);
    }
}

static void on_ready(void *context)
{
    struct service *service = context;
    const struct config *config = service->config;
    struct text ports = { 0 };

    front_ends_open(service->front_ends, service->station);
    if (config->json_port)
        text_printf(&ports, "; JSON on port %d", config->json_port);
    for (size_t i = 0; i < config->radio_count; i++) {
        if (config->radios[i].rigctld_port)
            text_printf(&ports, "; %s on rigctld port %d", config->radios[i].name,
                        config->radios[i].rigctld_port);
    }
    log_always("shackd " SHACKD_VERSION " is ready%s", text_string(&ports));
    text_free(&ports);
    supervisor_ready(service->supervisor, "Running");
    service->ready = true;
    if (service->reload_owed)
        reload(service);
}

static void on_stopped(void *context)
{
    uv_stop(&((struct service *)context)->loop);
}

/* Nothing times out in a process that is stopped. */
static void suspend(void)
{
    if (hang_watch_is_held())
        log_warning("a radio is on the air, so Ctrl-Z is ignored; Ctrl-C unkeys it and exits");
    else
        raise(SIGSTOP);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct service *service = handle->data;

    if (number == SIGHUP) {
        reload(service);
        return;
    }
    if (number == SIGTSTP) {
        suspend();
        return;
    }
    service->stopping = true;
    if (service->supervisor)
        supervisor_stopping(service->supervisor);
    log_info("%s: unkeying and stopping", strsignal(number));
    station_shut_down(service->station);
}

static bool open_loop(struct service *service)
{
    int error = uv_loop_init(&service->loop);

    if (!error) {
        service->clock = loop_clock_create(&service->loop);
        error = service->clock ? 0 : uv_translate_sys_error(errno);
    }
    if (error)
        log_error("cannot start the event loop: %s", uv_strerror(error));
    else if (service->config->state_dir[0])
        service->disk = state_dir_create(&service->loop, service->config->state_dir);
    return !error;
}

static void close_loop(struct service *service)
{
    loop_clock_destroy(service->clock);
    uv_run(&service->loop, UV_RUN_DEFAULT);
    if (service->disk)
        service->disk->ops->destroy(service->disk);
    uv_loop_close(&service->loop);
}

static void start_station(struct service *service)
{
    const struct station_host host = { .clock = service->clock,
                                       .disk = service->disk,
                                       .safe_only = !service->front_ends,
                                       .make_wire = make_wire,
                                       .make_own_wire = make_own_wire,
                                       .ready = on_ready,
                                       .stopped = on_stopped,
                                       .context = service };

    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        service->signals[i].data = service;
        uv_signal_start(&service->signals[i], on_signal, signals[i]);
    }
    hang_watch_start(&service->loop, service->config->hang_timeout);
    service->station = station_create(service->config, &host);
}

static void end_station(struct service *service)
{
    station_destroy(service->station);
    hang_watch_stop();
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        uv_close((uv_handle_t *)&service->signals[i], NULL);
}

int service_run(struct config *config, const struct service_options *options)
{
    struct service service = { .config = config, .options = *options };
    struct outcome outcome;

    if (!open_loop(&service))
        return EXIT_FAILURE;
    service.front_ends = front_ends_create(&service.loop, service.clock, service.disk);
    if (!front_ends_configure(service.front_ends, config, &outcome)) {
        log_error("%s", outcome.message);
        front_ends_destroy(service.front_ends);
        close_loop(&service);
        return EXIT_FAILURE;
    }
    config_hold(config);
    service.supervisor = supervisor_create(service.clock);
    service.reloader = (struct reloader){ .loop = &service.loop,
                                          .path = options->path,
                                          .loaded = on_config_loaded,
                                          .context = &service };
    start_station(&service);
    uv_run(&service.loop, UV_RUN_DEFAULT);

    supervisor_destroy(service.supervisor);
    front_ends_destroy(service.front_ends);
    end_station(&service);
    close_loop(&service);
    config_destroy(service.config);
    return EXIT_SUCCESS;
}

static bool report_safety(const struct radio *radio)
{
    const struct radio_config *config = radio_config(radio);
    const struct outcome *unkey = radio_last_unkey(radio);

    if (radio_was_left_emitting(radio))
        return false;
    if (config->caps.ptt == PTT_NONE)
        log_info("radio %s: shackd does not key it", config->name);
    else if (unkey->reason == REASON_OK)
        log_info("radio %s: unkeyed", config->name);
    else
        log_error("radio %s: the unkey is not confirmed: %s", config->name, unkey->message);
    return config->caps.ptt == PTT_NONE || unkey->reason == REASON_OK;
}

int service_make_safe(struct config *config)
{
    struct service service = { .config = config };
    bool all_safe = true;

    if (!open_loop(&service))
        return EXIT_FAILURE;
    start_station(&service);
    station_shut_down(service.station);
    uv_run(&service.loop, UV_RUN_DEFAULT);

    for (struct radio *const *radio = station_radios(service.station); *radio; radio++)
        all_safe &= report_safety(*radio);
    end_station(&service);
    close_loop(&service);
    return all_safe ? EXIT_SUCCESS : EXIT_FAILURE;
}

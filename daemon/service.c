#include "daemon/service.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/hardware.h"
#include "daemon/io/log.h"
#include "daemon/io/loop_clock.h"
#include "daemon/io/sim_wire.h"
#include "daemon/io/state_dir.h"
#include "daemon/net/server.h"

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct service {
    const struct config *config;
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    struct clock *clock;
    struct disk *disk;
    struct server *server;
    struct station *station;
};

static struct wire *make_wire(void *context, const struct radio_config *radio)
{
    struct service *service = context;

    if (radio->sim_settings)
        return sim_wire_create(service->clock, radio->name, &radio->wiring, radio->model,
                               radio->sim_settings);
    return hardware_wire_create(&service->loop, service->clock, radio->name, &radio->wiring);
}

static void on_ready(void *context)
{
    struct service *service = context;
    const struct config *config = service->config;
    struct text ports = { 0 };

    server_open(service->server, service->station);
    if (config->json_port)
        text_printf(&ports, "; JSON on port %d", config->json_port);
    for (size_t i = 0; i < config->radio_count; i++) {
        if (config->radios[i].rigctld_port)
            text_printf(&ports, "; %s on rigctld port %d", config->radios[i].name,
                        config->radios[i].rigctld_port);
    }
    log_always("shackd " SHACKD_VERSION " is ready%s", text_string(&ports));
    text_free(&ports);
}

static void on_stopped(void *context)
{
    uv_stop(&((struct service *)context)->loop);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct service *service = handle->data;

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
    return !error;
}

static void close_loop(struct service *service)
{
    loop_clock_destroy(service->clock);
    uv_run(&service->loop, UV_RUN_DEFAULT);
    uv_loop_close(&service->loop);
}

static void start_station(struct service *service)
{
    if (service->config->state_dir[0])
        service->disk = state_dir_create(&service->loop, service->config->state_dir);

    const struct station_host host = { .clock = service->clock,
                                       .disk = service->disk,
                                       .safe_only = !service->server,
                                       .make_wire = make_wire,
                                       .ready = on_ready,
                                       .stopped = on_stopped,
                                       .context = service };

    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        service->signals[i].data = service;
        uv_signal_start(&service->signals[i], on_signal, stop_signals[i]);
    }
    service->station = station_create(service->config, &host);
}

static void end_station(struct service *service)
{
    station_destroy(service->station);
    if (service->disk)
        service->disk->ops->destroy(service->disk);
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++)
        uv_close((uv_handle_t *)&service->signals[i], NULL);
}

int service_run(const struct config *config)
{
    struct service service = { .config = config };
    struct outcome outcome;

    if (!open_loop(&service))
        return EXIT_FAILURE;
    service.server = server_create(&service.loop, config, &outcome);
    if (!service.server) {
        log_error("%s", outcome.message);
        close_loop(&service);
        return EXIT_FAILURE;
    }
    start_station(&service);
    uv_run(&service.loop, UV_RUN_DEFAULT);

    server_destroy(service.server);
    end_station(&service);
    close_loop(&service);
    return EXIT_SUCCESS;
}

static bool report_safety(const struct radio *radio)
{
    const struct radio_config *config = radio_config(radio);
    const struct outcome *unkey = radio_last_unkey(radio);

    if (config->caps.ptt == PTT_NONE)
        log_info("radio %s: shackd does not key it", config->name);
    else if (unkey->reason == REASON_OK)
        log_info("radio %s: unkeyed", config->name);
    else
        log_error("radio %s: the unkey is not confirmed: %s", config->name, unkey->message);
    return config->caps.ptt == PTT_NONE || unkey->reason == REASON_OK;
}

int service_make_safe(const struct config *config)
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

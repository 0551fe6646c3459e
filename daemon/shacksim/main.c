/* shacksim: one simulated radio as a process of its own. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "daemon/io/loop_clock.h"
#include "daemon/shacksim/cable.h"
#include "daemon/shacksim/console.h"
#include "daemon/shacksim/help.h"

#define EXIT_USAGE 2
#define VIEW_SIZE 160

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct program {
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    struct clock *clock;
    const struct model *model;
    struct cable *cable;
    struct console console;
    char shown[VIEW_SIZE];
    int status;
};

static void show_view(void *context)
{
    struct program *program = context;
    struct sim_view view = sim_host_view(cable_host(program->cable));
    char line[VIEW_SIZE];

    string_format(line, sizeof line, "freq=%s ptt=%d keyings=%u tunings=%u violations=%u",
                  freq_in_hz(view.freq).text, view.transmitting, view.keyings, view.tunings,
                  view.violations);
    if (strcmp(line, program->shown) != 0)
        puts(line);
    string_copy(program->shown, sizeof program->shown, line);
}

static void on_control(void *context, const char *line)
{
    struct program *program = context;
    struct outcome outcome = outcome_ok;

    if (!line)
        outcome_set(&outcome, REASON_INVALID, "a control is text of at most %d bytes",
                    CONSOLE_LINE_MAX);
    else if (strcmp(line, "help") == 0)
        help_print_controls(program->model);
    else
        sim_host_control(cable_host(program->cable), line, &outcome);
    show_view(program);
    if (outcome.reason == REASON_OK)
        puts("ok");
    else
        printf("error: %s\n", outcome.message);
}

static void on_ready(void *context, const char *where)
{
    struct program *program = context;

    printf("%s ready %s\n", program->model->name, where);
    show_view(program);
    console_start(&program->console, program->clock);
}

static void on_failed(void *context, const char *why)
{
    struct program *program = context;

    fprintf(stderr, "shacksim: %s\n", why);
    program->status = EXIT_FAILURE;
    uv_stop(&program->loop);
}

static void on_stop_signal(uv_signal_t *handle, int number UNUSED)
{
    uv_stop(handle->loop);
}

static void simulate(struct program *program, const struct options *options)
{
    static const struct cable_events events = { on_ready, on_failed, show_view };

    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction inherited;

        uv_signal_init(&program->loop, &program->signals[i]);
        sigaction(stop_signals[i], NULL, &inherited);
        if (stop_signals[i] != SIGHUP || inherited.sa_handler != SIG_IGN) /* as under nohup */
            uv_signal_start(&program->signals[i], on_stop_signal, stop_signals[i]);
    }
    program->console = (struct console){ .on_line = on_control, .context = program };
    program->cable = cable_create(&program->loop, program->clock, options, &events, program);
    uv_run(&program->loop, UV_RUN_DEFAULT);

    console_stop(&program->console);
    cable_destroy(program->cable);
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++)
        uv_close((uv_handle_t *)&program->signals[i], NULL);
}

static int run(const struct options *options)
{
    struct program program = { .model = options->model };
    int error = -uv_loop_init(&program.loop);

    if (error == 0)
        program.clock = loop_clock_create(&program.loop);
    if (!program.clock) {
        fprintf(stderr, "shacksim: cannot start: %s\n", strerror(error ? error : errno));
        return EXIT_FAILURE;
    }
    simulate(&program, options);
    loop_clock_destroy(program.clock);
    uv_run(&program.loop, UV_RUN_DEFAULT);
    uv_loop_close(&program.loop);
    return program.status;
}

static void prepare_standard_streams(void)
{
    /* A stream that is closed would give its number to the next file opened. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    signal(SIGPIPE, SIG_IGN);
}

int main(int argc, char **argv)
{
    struct options options = { 0 };
    struct outcome outcome;
    int status = EXIT_SUCCESS;

    prepare_standard_streams();
    if (!options_parse(argc, argv, &options, &outcome)) {
        fprintf(stderr, "shacksim: %s\n", outcome.message);
        status = EXIT_USAGE;
    } else if (options.request == REQUEST_HELP) {
        help_print(options.model);
    } else if (options.request == REQUEST_VERSION) {
        puts("shacksim " SHACKD_VERSION);
    } else {
        status = run(&options);
    }
    options_release(&options);
    return status;
}

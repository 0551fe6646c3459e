#include "daemon/doctor/doctor.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>
#include <uv.h>

#include "daemon/doctor/examine.h"
#include "daemon/doctor/places.h"
#include "daemon/io/failsafe.h"
#include "daemon/io/log.h"
#include "protocol/json/write.h"

#define EXIT_USAGE 2

static struct config *read_config(const char *path, struct findings *findings)
{
    struct text error = { 0 };
    struct config *config = config_load(path, &error);

    if (config)
        findings_add(findings, VERDICT_OK, "", "config", "%s is a sound configuration", path);
    else if (access(path, F_OK) < 0 && errno == ENOENT)
        finding_advise(
            findings_add(findings, VERDICT_TROUBLE, "", "no_config", "there is no %s", path),
            "write it with \"shackd --setup\", or name another file with -c");
    else
        finding_advise(
            findings_add(findings, VERDICT_TROUBLE, "", "config", "%s", text_string(&error)),
            "correct that, or write a new file with \"shackd --setup\"");
    text_free(&error);
    return config;
}

/* Binding without listening disturbs nobody. */
static bool is_taken(const char *host, int port)
{
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address;
    const int on = 1;

    if (port == 0 ||
        (uv_ip4_addr(host, port, &address.v4) != 0 && uv_ip6_addr(host, port, &address.v6) != 0))
        return false;
    int fd = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return false;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    bool taken = bind(fd, &address.any, sizeof address) < 0 && errno == EADDRINUSE;
    close(fd);
    return taken;
}

/* While its JSON port is free, this configuration's daemon is not the one on the other ports. */
static void check_tcp_port(const struct config *config, const struct radio_config *radio,
                           struct findings *findings)
{
    if (config->json_port == 0 || is_taken(config->listen[0], config->json_port) ||
        !is_taken(config->listen[0], radio->rigctld_port))
        return;
    finding_advise(findings_add(findings, VERDICT_TROUBLE, radio->name, "tcp_port",
                                "another program listens on TCP port %d", radio->rigctld_port),
                   "stop it (it is often Hamlib's rigctld; \"sudo ss -ltp\" names it), or choose "
                   "another rigctld_port");
}

static bool examine_all(const struct config *config, const struct doctor_options *options,
                        struct findings *findings)
{
    bool any = !options->radio;

    if (!options->radio)
        examine_pins(
            &(struct examination){ .name = "", .wiring = &config->wiring, .findings = findings });
    for (size_t i = 0; i < config->radio_count; i++) {
        const struct radio_config *radio = &config->radios[i];
        struct examination exam = { .name = radio->name,
                                    .wiring = &radio->wiring,
                                    .radio = radio,
                                    .leave = options->leave,
                                    .singled_out = options->radio != NULL,
                                    .findings = findings };

        if (options->radio && strcasecmp(options->radio, radio->name) != 0)
            continue;
        any = true;
        examine_radio(&exam);
        if (!exam.served)
            check_tcp_port(config, radio, findings);
    }
    return any;
}

static void print_report(const char *path, const struct config *config,
                         const struct findings *findings, bool json)
{
    struct text out = { 0 };

    if (json) {
        json_open(&out, NULL, '{');
        json_string(&out, "config", path);
        json_int(&out, "json_port", config ? config->json_port : 0);
        findings_write(findings, &out);
        json_close(&out, '}');
        text_add_char(&out, '\n');
    } else {
        findings_print(findings, &out);
        findings_print_total(findings, &out);
    }
    fputs(text_string(&out), stdout);
    text_free(&out);
}

static int refuse_radio(const char *path, const struct config *config, const char *name)
{
    fprintf(stderr, "shackd: %s has no radio %s; it has", path, name);
    for (size_t i = 0; i < config->radio_count; i++)
        fprintf(stderr, "%s %s", i > 0 ? "," : "", config->radios[i].name);
    fputc('\n', stderr);
    return EXIT_USAGE;
}

int doctor_run(const struct doctor_options *options)
{
    char usual[PATH_MAX];
    struct findings findings = { 0 };
    int status;

    failsafe_install();
    log_set_level(LOG_ERROR);
    place_to_read(usual);
    const char *path = options->path ? options->path : usual;
    struct config *config = read_config(path, &findings);

    if (config && !examine_all(config, options, &findings)) {
        status = refuse_radio(path, config, options->radio);
    } else {
        print_report(path, config, &findings, options->json);
        status = findings_troubles(&findings) > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
    }
    findings_free(&findings);
    config_destroy(config);
    return status;
}

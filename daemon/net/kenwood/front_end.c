/* The virtual serial ports, and a session for the program that uses each. */
#include "daemon/net/front_end.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/net/kenwood/kenwood_session.h"
#include "daemon/net/kenwood/virtual_port.h"

struct link {
    struct link *next;
    const struct front_host *host;
    char radio[RADIO_NAME_SIZE];
    struct logger_config settings;
    struct virtual_port *port;
    struct transport transport;
    struct session *session; /* from a program's first byte until it closes the port */
    struct timer reaper;     /* sessions are never destroyed from inside their own calls */
};

struct links {
    const struct front_host *host;
    struct observer observer;
    struct link *first;
};

static struct link *of(struct transport *transport)
{
    return CONTAINER_OF(transport, struct link, transport);
}

static void send_bytes(struct transport *transport, const char *bytes, size_t count)
{
    virtual_port_write(of(transport)->port, bytes, count);
}

static size_t backlog(struct transport *transport UNUSED)
{
    return 0;
}

static void want_input(struct transport *transport, bool wanted)
{
    virtual_port_want_input(of(transport)->port, wanted);
}

/* The kernel reports a close at once. */
static void watch_closely(struct transport *transport UNUSED, bool closely UNUSED)
{
}

static void close_later(struct transport *transport)
{
    timer_start(&of(transport)->reaper, 0);
}

/* NULL too while a reload has yet to start it. */
static struct radio *radio_of(const struct link *link)
{
    struct outcome ignored;

    return link->host->station ? station_find(link->host->station, link->radio, &ignored) : NULL;
}

static void end_session(void *context)
{
    struct link *link = context;

    if (link->session)
        session_destroy(link->session);
    link->session = NULL;
    timer_stop(&link->reaper);
    virtual_port_want_input(link->port, radio_of(link) != NULL);
}

static void on_received(void *context, const char *bytes, size_t count)
{
    struct link *link = context;
    const struct front_host *host = link->host;
    char name[CLIENT_NAME_SIZE];

    if (!link->session && radio_of(link)) {
        string_format(name, sizeof name, "kenwood %s", link->settings.kenwood_link);
        link->session =
            kenwood_session_create(&link->transport, host->station, radio_of(link), name);
        access_admit(host->access, link->session, &(struct caller){ .address = NULL });
    }
    if (link->session)
        session_feed(link->session, bytes, count);
}

static void on_closed(void *context)
{
    struct link *link = context;

    if (link->session)
        session_end_input(link->session);
    end_session(link);
}

static bool add_link(struct links *links, const struct radio_config *radio, struct outcome *outcome)
{
    static const struct virtual_port_events events = { on_received, on_closed };
    struct link *link = must_alloc(sizeof *link);

    link->port = virtual_port_create(links->host->loop, radio->logger.kenwood_link,
                                     radio->logger.kenwood_group, &events, link, outcome);
    if (!link->port) {
        free(link);
        return outcome_fail(outcome, outcome->reason, "kenwood_link of %s: %s", radio->name,
                            outcome->message);
    }
    link->host = links->host;
    string_copy(link->radio, sizeof link->radio, radio->name);
    link->settings = radio->logger;
    link->transport =
        (struct transport){ send_bytes, backlog, want_input, watch_closely, close_later };
    timer_init(&link->reaper, links->host->clock, end_session, link);
    virtual_port_want_input(link->port, radio_of(link) != NULL);
    link->next = links->first;
    links->first = link;
    return true;
}

static bool is_wanted(const struct link *link, const struct config *config)
{
    const struct radio_config *radio = config_find_radio(config, link->radio);

    return radio && strcmp(radio->logger.kenwood_link, link->settings.kenwood_link) == 0 &&
           strcmp(radio->logger.kenwood_group, link->settings.kenwood_group) == 0;
}

/* With NULL, all of them. */
static void close_unwanted(struct links *links, const struct config *config)
{
    for (struct link **place = &links->first; *place;) {
        struct link *link = *place;

        if (config && is_wanted(link, config)) {
            place = &link->next;
        } else {
            *place = link->next;
            end_session(link);
            virtual_port_destroy(link->port);
            free(link);
        }
    }
}

static struct link *find_link(const struct links *links, const char *radio)
{
    struct link *link = links->first;

    while (link && strcmp(link->radio, radio) != 0)
        link = link->next;
    return link;
}

static bool configure(void *self, struct config *config, struct outcome *outcome)
{
    close_unwanted(self, config);
    for (size_t i = 0; i < config->radio_count; i++) {
        const struct radio_config *radio = &config->radios[i];

        if (radio->logger.kenwood_link[0] && !find_link(self, radio->name) &&
            !add_link(self, radio, outcome))
            return false;
    }
    return true;
}

static void *create(const struct front_host *host)
{
    struct links *links = must_alloc(sizeof *links);

    links->host = host;
    return links;
}

/* The program keeps its port, and its next command starts a session with the new radio. */
static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    const struct links *links = CONTAINER_OF(observer, struct links, observer);

    for (struct link *link = links->first; link; link = link->next) {
        if (link->session && link->session->radio == radio)
            end_session(link);
    }
}

static void listen_on_idle_links(struct observer *observer)
{
    const struct links *links = CONTAINER_OF(observer, struct links, observer);

    for (struct link *link = links->first; link; link = link->next) {
        if (!link->session)
            virtual_port_want_input(link->port, radio_of(link) != NULL);
    }
}

static void open_links(void *self)
{
    struct links *links = self;

    links->observer = (struct observer){ .retired = on_retired, .reloaded = listen_on_idle_links };
    station_observe(links->host->station, &links->observer);
    listen_on_idle_links(&links->observer);
}

static void destroy(void *self)
{
    struct links *links = self;

    close_unwanted(links, NULL);
    if (links->host->station)
        station_unobserve(links->host->station, &links->observer);
    free(links);
}

const struct front_end kenwood_front_end = { create, configure, open_links, destroy };

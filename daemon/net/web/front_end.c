/* web_port: the panel's files, and the JSON protocol over a WebSocket. */
#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/fd_budget.h"
#include "daemon/net/web/engine.h"
#include "daemon/net/web/listeners.h"
#include "daemon/net/web/lobby.h"

/* Takes over `identity`. */
static bool use_identity(struct web *web, struct web_identity *identity, bool own_make,
                         struct outcome *outcome)
{
    struct text fingerprint = { 0 };

    if (!engine_use_identity(web->engine, identity, outcome)) {
        web_identity_free(identity);
        return false;
    }
    certificate_clear(&web->certificate);
    web->certificate = (struct certificate){ .identity = *identity, .own_make = own_make };
    certificate_fingerprint(&web->certificate, &fingerprint);
    log_always("web_port's certificate has the SHA-256 fingerprint %s", text_string(&fingerprint));
    text_free(&fingerprint);
    return true;
}

static void on_made(void *context, struct web_identity *identity, const struct outcome *made)
{
    struct web *web = context;
    struct outcome outcome = *made;

    if (!identity->key || !use_identity(web, identity, true, &outcome))
        log_error("other computers cannot use web_port: %s", outcome.message);
    else if (web->config->state_dir[0] == '\0')
        log_warning("state_dir is off, so that fingerprint changes at each start");
    lobby_wake(web);
}

static bool needs_certificate(const struct config *config)
{
    bool needed = config->web.web_certificate.text != NULL;

    for (size_t i = 0; i < config->listen_count; i++)
        needed |= !web_address_is_loopback(config->listen[i]);
    return needed;
}

static bool configure_tls(struct web *web, const struct config *config, struct outcome *outcome)
{
    struct certificate *certificate = &web->certificate;
    struct web_identity identity = { 0 };
    const char *blamed;

    if (!needs_certificate(config)) {
        certificate_clear(certificate);
        return true;
    }
    if (config->web.web_certificate.text)
        return web_owners_identity(&config->web, &identity, &blamed, outcome) &&
               use_identity(web, &identity, false, outcome);
    if (!certificate->making && !(certificate->own_make && certificate->identity.key)) {
        certificate_clear(certificate);
        certificate_start_making(certificate, web->host->loop, config->state_dir, on_made, web);
    }
    return true;
}

static void stop_serving(struct web *web)
{
    listeners_close(web);
    while (web->visitors)
        visitor_drop(web->visitors);
    turnstile_stop(&web->door);
    timer_stop(&web->review);
    certificate_clear(&web->certificate);
    if (web->engine)
        engine_destroy(web->engine);
    web->engine = NULL;
}

static void drop_unwelcome(void *context)
{
    struct web *web = context;

    for (struct visitor *each = web->visitors, *next; each; each = next) {
        next = each->next;
        if (each->phase == VISITOR_SERVED && !lobby_allows(each))
            visitor_drop(each);
    }
}

static bool configure(void *self, struct config *config, struct outcome *outcome)
{
    struct web *web = self;

    config_hold(config);
    config_destroy(web->config);
    web->config = config;
    if (config->web_port == 0) {
        stop_serving(web);
        return true;
    }
    if (!listeners_configure(web, config, outcome))
        return false;
    if (!web->engine)
        web->engine = engine_create(web->host->loop, outcome);
    if (!web->engine || !configure_tls(web, config, outcome))
        return false;
    /* They are counted apart, so that strangers here cannot lock a local program out. */
    web->max_visitors =
        fd_budget_visitors(config, (size_t)MIN(config->max_clients, WEB_CLIENTS_MAX));
    timer_start(&web->review, 0);
    lobby_wake(web);
    return true;
}

static void *create(const struct front_host *host)
{
    struct web *web = must_alloc(sizeof *web);

    web->host = host;
    lobby_init(web);
    timer_init(&web->review, host->clock, drop_unwelcome, web);
    return web;
}

static void open_web(void *self)
{
    struct web *web = self;

    listeners_open(web);
    if (web->engine)
        log_info("the web panel is on port %d", web->config->web_port);
}

static void destroy(void *self)
{
    struct web *web = self;

    stop_serving(web);
    config_destroy(web->config);
    free(web);
}

const struct front_end web_front_end = { create, configure, open_web, destroy };

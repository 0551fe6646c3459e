/* The scanner's place in the station: its orders, and what other commands mean for a scan. */
#include <stdlib.h>

#include "daemon/station/scan/scanner.h"
#include "protocol/dial.h"
#include "protocol/json/write.h"

static void *create(const struct feature_host *host)
{
    struct scanner *scanner = must_alloc(sizeof *scanner);

    scanner_init(scanner, host);
    return scanner;
}

static void destroy(void *self)
{
    scanner_release(self);
    free(self);
}

/* Orders */

static void stop_for(struct scanner *scanner, const struct client *client, bool stay)
{
    char why[CLIENT_NAME_SIZE + 16];

    string_format(why, sizeof why, "stopped by %s", client->name);
    (stay ? scanner_end : scanner_stop)(scanner, why);
}

static bool check_scanning(const struct scanner *scanner, struct outcome *outcome)
{
    return scanner_is_running(scanner) ||
           outcome_fail(outcome, REASON_INVALID, "%s is not scanning", scanner->host->config->name);
}

static bool lock_out(struct scanner *scanner, freq_t asked, struct outcome *outcome)
{
    const struct radio_config *config = scanner->host->config;
    freq_t freq = asked ? freq_round(asked, config->caps.step) : scanner->channel.freq;

    if (asked ? !dial_check_range(asked, &config->caps, config->name, outcome)
              : !check_scanning(scanner, outcome))
        return false;
    if (!lock_outs_add(&scanner->lock_outs.now, freq, outcome))
        return false;
    if (scanner_is_running(scanner) && freq == scanner->channel.freq)
        scanner_skip(scanner);
    return true;
}

static bool clear_lock_out(struct scanner *scanner, freq_t freq, struct outcome *outcome)
{
    struct lock_outs *lock_outs = &scanner->lock_outs.now;
    /* One that was stored for another model may not lie on this radio's steps. */
    freq_t nearest = lock_outs_contain(lock_outs, freq)
                         ? freq
                         : freq_round(freq, scanner->host->config->caps.step);

    if (freq)
        return lock_outs_remove(lock_outs, nearest, outcome);
    lock_outs->count = 0;
    return true;
}

static struct tickets *change_lock_outs(struct scanner *scanner, const struct scan_order *order,
                                        struct outcome *outcome)
{
    struct saver *saver = &scanner->lock_outs.saver;
    bool changed =
        kept_file_check_writable(&saver->file, outcome) &&
        (order->verb == SCAN_LOCK_OUT ? lock_out : clear_lock_out)(scanner, order->freq, outcome);

    return changed ? saver_changed(saver) : NULL;
}

static struct tickets *admit(void *self, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct scanner *scanner = self;
    const struct scan_order *order = &command->scan;

    switch (order->verb) {
    case SCAN_START:
        scanner_start(scanner, client, order, outcome);
        break;
    case SCAN_STOP:
        stop_for(scanner, client, order->stay);
        return scanner->home.ticket ? &scanner->home.waiting : NULL;
    case SCAN_SKIP:
        if (check_scanning(scanner, outcome) &&
            radio_check_available(scanner->host->radio, outcome))
            scanner_skip(scanner);
        break;
    case SCAN_LOCK_OUT:
    case SCAN_CLEAR_LOCK_OUT:
        return change_lock_outs(scanner, order, outcome);
    case SCAN_LIST_LOCK_OUTS:
    case SCAN_READ_LOG:
        break;
    }
    return NULL;
}

static bool query(void *self, const struct command *command, struct text *out,
                  struct outcome *outcome UNUSED)
{
    const struct scanner *scanner = self;
    int limit = command->scan.limit ? command->scan.limit : SCAN_LOG_MAX;

    json_open(out, "result", '{');
    json_string(out, "radio", scanner->host->config->name);
    if (command->scan.verb == SCAN_READ_LOG)
        activity_json(&scanner->activity, (size_t)limit, out, "signals");
    else
        lock_outs_json(&scanner->lock_outs.now, out, "lock_outs");
    json_close(out, '}');
    return true;
}

/* Other clients' commands */

enum effect {
    EFFECT_NONE,
    EFFECT_ADJUSTS, /* the mode, an offset, the other VFO: the scan goes on, and keeps it after */
    EFFECT_TUNES,   /* it ends the scan, and says itself where the radio is to be */
    EFFECT_TAKES,   /* it ends the scan, and acts on wherever the radio is */
};

static bool acts_where_the_radio_is(const struct command *command)
{
    return command_keys(command) || command->kind == COMMAND_FUNCTION ||
           command->kind == COMMAND_CORRECTION ||
           (command->kind == COMMAND_MEMORY && command->memory.verb == MEMORY_SWAP_DIAL);
}

/* For EFFECT_ADJUSTS, `home` is the dial that the scan is then to return to. */
static enum effect effect_of(const struct scanner *scanner, const struct client *client,
                             struct command command, struct dial *home)
{
    const struct radio_config *config = scanner->host->config;
    const struct dial *before = &scanner->home.dial;
    struct outcome refusal;

    if (scanner->phase == PHASE_IDLE || client == &scanner->client)
        return EFFECT_NONE;
    if (acts_where_the_radio_is(&command))
        return EFFECT_TAKES;
    if (!command_is_for_dial(&command) ||
        !dial_prepare(before, &config->caps, config->name, &command, &refusal))
        return EFFECT_NONE;
    if (before->mode_locked && command.habitual)
        command.has_mode = false;
    *home = dial_after(before, &command);
    if (home->active != before->active || home->locked || command.kind == COMMAND_SWAP_VFOS)
        return EFFECT_TAKES;
    if (!command.has_freq || command.vfo != before->active ||
        !(command_sets_freq(&command) || command.kind == COMMAND_SET_SPLIT))
        return EFFECT_ADJUSTS;
    /* A bare frequency must not inherit the shift of whichever memory was passing. */
    return scanner->plan.source == SCAN_MEMORIES ? EFFECT_TAKES : EFFECT_TUNES;
}

/* The return goes ahead of a key request, so that the guard checks, and the radio transmits on, the
 * frequency that the operator chose and never one that the scan was passing. */
static bool permits(void *self, const struct client *client, const struct command *command,
                    struct outcome *outcome)
{
    struct scanner *scanner = self;
    struct dial home;

    if (effect_of(scanner, client, *command, &home) != EFFECT_TAKES ||
        !scanner_is_moving(scanner) || scanner->phase == PHASE_OFFLINE)
        return true;
    return scanner_step_aside(scanner, outcome) || !command_keys(command);
}

static const char *deed_of(const struct command *command)
{
    if (command->kind == COMMAND_LOCK_DIAL)
        return "locked";
    if (command_is_for_dial(command))
        return "tuned";
    return command_keys(command) ? "keyed" : "taken over";
}

static void admitted(void *self, const struct client *client, const struct command *command)
{
    struct scanner *scanner = self;
    struct dial home;
    enum effect effect = effect_of(scanner, client, *command, &home);
    char why[CLIENT_NAME_SIZE + 16];

    if (command->kind == COMMAND_STOP && scanner->phase != PHASE_IDLE) {
        stop_for(scanner, client, false);
        home_show_to(&scanner->home, client);
    } else if (effect == EFFECT_ADJUSTS) {
        scanner->home.dial = home;
    } else if (effect != EFFECT_NONE) {
        string_format(why, sizeof why, "%s by %s", deed_of(command), client->name);
        scanner_end(scanner, why);
    }
}

static void changed(void *self, const struct radio_state *state)
{
    scanner_follow(self, state);
}

static void client_left(void *self, const struct client *client, enum departure departure UNUSED)
{
    home_forget_client(&((struct scanner *)self)->home, client);
}

static void shut_down(void *self, const char *why)
{
    scanner_stop(self, why);
}

static bool is_busy(const void *self)
{
    return saver_is_busy(&((const struct scanner *)self)->lock_outs.saver);
}

const struct feature scan_feature = {
    .kind = COMMAND_SCAN,
    .create = create,
    .destroy = destroy,
    .admit = admit,
    .query = query,
    .permits = permits,
    .admitted = admitted,
    .changed = changed,
    .client_left = client_left,
    .shut_down = shut_down,
    .is_busy = is_busy,
};

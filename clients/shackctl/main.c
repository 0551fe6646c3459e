/* shackctl: the daemon's JSON protocol, from a shell. */
#include <stdlib.h>

#include "clients/shackctl/command.h"
#include "clients/shackctl/options.h"

static void run(struct session *session, const struct options *options)
{
    struct outcome outcome;
    struct target target;

    if (options->version) {
        session_say(session, "shackctl %s", SHACKD_VERSION);
        return;
    }
    if (options->help) {
        command_help(session, options->words[0]);
        return;
    }
    if (!options_target(options, &target, &outcome)) {
        session_set_failure(session, STATUS_USAGE, outcome.reason, "%s", outcome.message);
        return;
    }
    session->link = socket_link_create(&target, options->timeout);
    command_run(session, options->words, options->word_count, options->confirm);
}

int main(int argc, char **argv)
{
    struct options options;
    struct outcome outcome;
    struct session session;
    bool understood = options_parse((const char *const *)argv + (argc > 0), &options, &outcome);

    session_start(&session, NULL, options.timeout, stdout, options.json);
    session.own_options = options.own;
    if (understood)
        run(&session, &options);
    else
        session_set_failure(&session, STATUS_USAGE, outcome.reason, "%s", outcome.message);
    session_check_output(&session);
    if (session.status != STATUS_DONE && session.failure.message[0])
        fprintf(stderr, "shackctl: %s\n", session.failure.message);
    session_end(&session);
    free(options.words);
    return (int)session.status;
}

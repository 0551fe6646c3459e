#include "clients/shackctl/firmware/progress.h"

#include <string.h>
#include <unistd.h>

#define BAR_WIDTH 40
#define PERCENT_A_LINE 10
#define LONGEST_SILENCE (90 * SECONDS) /* more than the daemon's own time-outs can add up to */

static void end_line(struct progress *progress)
{
    if (progress->mid_line)
        fputc('\n', progress->session->out);
    progress->mid_line = false;
}

static void draw_bar(struct progress *progress, int percent, int retries)
{
    FILE *out = progress->session->out;

    fputs(progress->redraws ? "\r[" : "[", out);
    for (int i = 0; i < BAR_WIDTH; i++)
        fputc(i < percent * BAR_WIDTH / 100 ? '#' : '.', out);
    fprintf(out, "] %3d%%", percent);
    if (retries > 0)
        fprintf(out, ", %d %s sent again", retries, retries == 1 ? "line" : "lines");
    progress->mid_line = true;
    if (!progress->redraws)
        end_line(progress);
    fflush(out);
}

static void announce(struct progress *progress, const cJSON *state)
{
    end_line(progress);
    if (field_is(state, "update", "waiting"))
        session_say(
            progress->session,
            "Switch the radio off, then on with PMS held. Waiting %.0f s for its bootloader.",
            field_number(state, "update_wait"));
    else if (field_is(state, "update", "writing"))
        session_say(progress->session, "Bootloader %s has answered. Leave the radio on.",
                    field_text(state, "update_loader"));
}

static void draw(struct progress *progress, const cJSON *state)
{
    int percent = (int)field_number(state, "update_percent");
    int retries = (int)field_number(state, "update_retries");
    bool has_bar = field_is(state, "update", "writing") || percent == 100;
    bool is_news = progress->redraws
                       ? percent != progress->percent || retries != progress->retries
                       : percent / PERCENT_A_LINE != progress->percent / PERCENT_A_LINE;

    if (has_bar && is_news)
        draw_bar(progress, percent, retries);
    if (!field_is(state, "update", progress->stage))
        announce(progress, state);
    progress->percent = percent;
    progress->retries = retries;
}

static void show(struct progress *progress, const cJSON *state)
{
    /* Until then, the fields are those of an earlier update. */
    progress->begun |=
        field_is(state, "update", "starting") || field_is(state, "update", "waiting");
    if (!progress->begun)
        return;
    if (!progress->session->json)
        draw(progress, state);
    string_copy(progress->stage, sizeof progress->stage, field_text(state, "update"));
}

static bool take_state(struct progress *progress, const struct text *line)
{
    cJSON *message = cJSON_Parse(text_string(line));
    bool is_state = field_is(message, "method", "state");

    if (is_state)
        show(progress, field(message, "params"));
    cJSON_Delete(message);
    return is_state;
}

static bool pass_on(struct link *link, const char *line, struct outcome *outcome)
{
    struct link *inner = CONTAINER_OF(link, struct progress, link)->inner;

    return inner->ops->send(inner, line, outcome);
}

static enum link_event receive(struct link *link, nanos deadline, int wake_fd, struct text *line,
                               struct outcome *outcome)
{
    struct progress *progress = CONTAINER_OF(link, struct progress, link);
    struct link *inner = progress->inner;
    enum link_event event;

    while ((event = inner->ops->receive(inner, deadline, wake_fd, line, outcome)) == LINK_LINE &&
           take_state(progress, line)) {
        text_clear(line);
        if (progress->begun)
            deadline = link_now() + LONGEST_SILENCE;
    }
    return event;
}

void progress_begin(struct progress *progress, struct session *session)
{
    static const struct link_ops ops = { .send = pass_on, .receive = receive };

    *progress = (struct progress){ .link = { &ops, session->link->name },
                                   .inner = session->link,
                                   .session = session,
                                   .redraws = isatty(fileno(session->out)) };
    session->link = &progress->link;
}

void progress_end(struct progress *progress)
{
    end_line(progress);
    progress->session->link = progress->inner;
}

#include "clients/shackctl/beacons/rehearsal.h"

#include <string.h>

#include "clients/shackctl/beacons/request.h"
#include "clients/shackctl/files.h"
#include "protocol/pattern/describe.h"
#include "protocol/pattern/drawing.h"
#include "protocol/pattern/script.h"

bool is_rehearsal(const struct session *session)
{
    return session_option(session, "--dry-run") || session_option(session, "--export=");
}

static void say_ignored(struct session *session, const struct pattern *pattern)
{
    if (pattern->ignored_count == 0)
        session_say(session, "Ignored: nothing");
    else
        session_say(session, "Ignored: %s (%zu character%s)", pattern->ignored,
                    pattern->ignored_count, pattern->ignored_count == 1 ? "" : "s");
}

static void say_summary(struct session *session, const struct beacon *beacon)
{
    const struct pattern *pattern = &beacon->pattern;
    struct pattern_extent extent = pattern_measure(pattern);

    session_say(session, "Length: %s s, %s",
                freq_in_hz(freq_round(pattern->length, MILLISECONDS) / MICROSECONDS).text,
                beacon_repeats(beacon) ? "repeating" : "once");
    session_say(session, "Steps: %zu in %s; the shortest lasts %s", pattern->count,
                duration_pretty(pattern->length).text, duration_pretty(extent.shortest).text);
    if (extent.any_on)
        session_say(session, "Tones: %s to %s%s",
                    freq_pretty(beacon->nominal + extent.offsets.low).text,
                    freq_pretty(beacon->nominal + extent.offsets.high).text,
                    beacon->nominal ? "" : " from the nominal frequency");
    say_ignored(session, pattern);
}

static bool draw(struct session *session, const struct beacon *beacon)
{
    struct text out = { 0 };
    nanos column = 0;

    if (!option_seconds(session, "--column=", PATTERN_ELEMENT_MIN, &column))
        return false;
    if (session->json) {
        json_open(&out, NULL, '{');
        json_beacon_members(&out, beacon, 0);
        json_close(&out, '}');
    } else {
        pattern_draw(&beacon->pattern, column, &out);
    }
    fprintf(session->out, "%s\n", text_string(&out));
    if (!session->json)
        say_summary(session, beacon);
    text_free(&out);
    return true;
}

static bool export_to(struct session *session, const struct beacon *beacon, const char *path)
{
    struct text script = { 0 };
    struct outcome outcome;
    freq_t retune = 0;

    if (*path == '\0')
        return usage_fail(session, "--export takes a file's name, or - for standard output");
    bool written =
        script_write(&beacon->pattern, beacon->title, &script, &retune, &outcome)
            ? file_write(session, path, &script)
            : session_fail(session, STATUS_REFUSED, outcome.reason, "%s", outcome.message);

    text_free(&script);
    if (!written || session->json || strcmp(path, "-") == 0)
        return written;
    session_say(session, "Wrote %s", path);
    if (retune != 0)
        session_say(session, "Run it %s from where the pattern should start",
                    freq_pretty(retune).text);
    if (beacon->mode == BEACON_WSPR)
        session_say(session, "It is one message; start it 1 s after an even UTC minute");
    if (beacon->pattern.ignored_count > 0)
        say_ignored(session, &beacon->pattern);
    return true;
}

bool rehearse(struct session *session, const struct beacon *beacon)
{
    const char *path = session_option(session, "--export=");

    return (!session_option(session, "--dry-run") || draw(session, beacon)) &&
           (!path || export_to(session, beacon, path));
}

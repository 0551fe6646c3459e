/* `doctor`: shackd's own checks, and what the running daemon says. */
#include <string.h>
#include <strings.h>

#include "clients/shackctl/command.h"
#include "clients/shackctl/doctor/local.h"
#include "protocol/findings.h"
#include "protocol/json/write.h"

#define USUAL_DAEMON "localhost:4530"

static const char *const options[] = {
    "--probe", "--search", "--no-probe", "-c=", "--config=", NULL
};

struct visit {
    struct session *session;
    const char *radio; /* NULL: all */
    const char *path;  /* NULL: the usual place */
    struct findings findings;
    cJSON *local; /* NULL if this computer was not examined */
};

static bool is_this_computer(const struct target *daemon)
{
    return daemon && (strcmp(daemon->host, "localhost") == 0 ||
                      strncmp(daemon->host, "127.", 4) == 0 || strcmp(daemon->host, "::1") == 0);
}

static bool examine_locally(struct visit *visit)
{
    const char *arguments[COUNT_OF(options) + 3] = { 0 };
    size_t count = 0;
    struct outcome why;

    for (const char *const *name = options; !strchr(*name, '='); name++) {
        if (session_option(visit->session, *name))
            arguments[count++] = *name;
    }
    if (visit->path) {
        arguments[count++] = "-c";
        arguments[count++] = visit->path;
    }
    arguments[count++] = "--";
    arguments[count] = visit->radio;
    visit->local = local_doctor_run(arguments, &why);
    if (visit->local)
        findings_read(&visit->findings, visit->local);
    else if (why.reason == REASON_UNSUPPORTED)
        findings_add_explained(&visit->findings, VERDICT_NOTE, "", "not_examined", why.message);
    else
        return session_fail(visit->session,
                            why.reason == REASON_INVALID ? STATUS_USAGE : STATUS_REFUSED,
                            why.reason, "%s", why.message);
    return true;
}

/* Unless -H says otherwise, the daemon is where its configuration puts it. */
static void follow_json_port(const struct visit *visit)
{
    struct target *daemon = socket_link_target(visit->session->link);
    int port = (int)field_number(visit->local, "json_port");

    if (port == 0 || !daemon || strcmp(daemon->name, USUAL_DAEMON) != 0)
        return;
    string_format(daemon->port, sizeof daemon->port, "%d", port);
    string_format(daemon->authority, sizeof daemon->authority, "localhost:%d", port);
    string_copy(daemon->name, sizeof daemon->name, daemon->authority);
}

/* What the daemon has managed is no trouble, though this user could not do it. */
static void excuse(struct findings *findings, const char *radio, const char *check)
{
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->items[i];

        if (strcmp(finding->radio, radio) == 0 && strcmp(finding->check, check) == 0)
            finding->verdict = VERDICT_NOTE;
    }
}

static bool has_trouble(const struct findings *findings, const char *radio)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].verdict == VERDICT_TROUBLE &&
            strcmp(findings->items[i].radio, radio) == 0)
            return true;
    }
    return false;
}

static void judge_state(struct findings *findings, const cJSON *state)
{
    const char *name = field_text(state, "radio");
    const cJSON *tx = field(state, "tx");

    if (field_flag(state, "online")) {
        excuse(findings, name, "permission");
        findings_add(findings, VERDICT_OK, name, "online", "the daemon has it online");
    } else {
        bool explained = has_trouble(findings, name);

        findings_add_explained(findings, explained ? VERDICT_NOTE : VERDICT_TROUBLE, name,
                               "offline", field_text(state, "offline_reason"));
        if (!explained)
            finding_advise(findings_add(findings, VERDICT_NOTE, name, "not_probed",
                                        "a radio that shackd is using cannot be probed"),
                           "stop shackd, and run the doctor again");
    }
    if (field_flag(tx, "alarm") ||
        (field_flag(state, "online") && field_is(tx, "state", "blocked")))
        findings_add_explained(findings,
                               field_flag(tx, "alarm") ? VERDICT_TROUBLE : VERDICT_WARNING, name,
                               "transmitter", field_text(tx, "reason"));
}

static void report_no_daemon(struct visit *visit)
{
    struct session *session = visit->session;
    /* With the devices examined, a daemon that is stopped is no fault. */
    bool is_stopped = visit->local && session->failure.reason == REASON_OFFLINE;

    findings_add_explained(&visit->findings, is_stopped ? VERDICT_NOTE : VERDICT_TROUBLE, "",
                           "daemon", session->failure.message);
}

/* As after an edit of the file with no reload. */
static void report_unserved(struct findings *findings, const cJSON *radios)
{
    char name[sizeof findings->items->radio] = "";
    struct outcome ignored;

    for (size_t i = 0, count = findings->count; i < count; i++) {
        if (findings->items[i].radio[0] == '\0' || strcmp(findings->items[i].radio, name) == 0)
            continue;
        string_copy(name, sizeof name, findings->items[i].radio);
        if (!find_named(radios, name, "radio", &ignored))
            finding_advise(findings_add(findings, VERDICT_WARNING, name, "not_served",
                                        "it is in the file, but the daemon does not list it"),
                           "reload or restart shackd, and see that it reads this file");
    }
}

static void ask_daemon(struct visit *visit)
{
    struct session *session = visit->session;
    const cJSON *radios = session_call(session, "list_radios", NULL);
    struct outcome unknown;

    if (!radios) {
        report_no_daemon(visit);
        return;
    }
    findings_add(&visit->findings, VERDICT_OK, "", "daemon", "shackd answers at %s",
                 session->link->name);
    if (!visit->radio)
        report_unserved(&visit->findings, radios);
    if (!visit->path)
        excuse(&visit->findings, "", "no_config");
    if (visit->radio && !find_named(radios, visit->radio, "radio", &unknown))
        findings_add_explained(&visit->findings, VERDICT_TROUBLE, "", "daemon", unknown.message);
    for (const cJSON *radio = first_item(radios); radio; radio = radio->next) {
        if (visit->radio && strcasecmp(visit->radio, field_text(radio, "name")) != 0)
            continue;
        cJSON *params = cJSON_CreateObject();

        cJSON_AddStringToObject(params, "radio", field_text(radio, "name"));
        const cJSON *state = session_call(session, "get_state", params);
        if (!state) {
            report_no_daemon(visit);
            return;
        }
        judge_state(&visit->findings, state);
    }
}

static bool report(const struct visit *visit)
{
    struct session *session = visit->session;
    size_t troubles = findings_troubles(&visit->findings);
    struct text out = { 0 };

    if (session->json) {
        json_open(&out, NULL, '{');
        json_string_or_null(&out, "config", field_text(visit->local, "config"));
        findings_write(&visit->findings, &out);
        json_close(&out, '}');
        text_add_char(&out, '\n');
    } else {
        findings_print(&visit->findings, &out);
        if (troubles == 0)
            findings_print_total(&visit->findings, &out);
    }
    fputs(text_string(&out), session->out);
    fflush(session->out);
    text_free(&out);
    if (!visit->local && session->status == STATUS_UNREACHABLE)
        return false;
    session->status = STATUS_DONE;
    return troubles == 0 || session_fail(session, STATUS_REFUSED, REASON_RADIO_FAULT,
                                         "%zu trouble%s found", troubles, troubles == 1 ? "" : "s");
}

static bool run_doctor(struct session *session, struct order *order)
{
    const char *path = session_option(session, "-c=");
    struct visit visit = { .session = session,
                           .radio = order->word_count > 0 ? order->words[0] : NULL,
                           .path = path ? path : session_option(session, "--config=") };

    if (visit.path && visit.path[0] == '\0')
        return usage_fail(session, "-c takes a configuration file");
    if (visit.radio && strpbrk(visit.radio, "./"))
        return usage_fail(session, "a configuration file needs -c before it: %s", visit.radio);
    if (session_option(session, "--no-probe") &&
        (session_option(session, "--probe") || session_option(session, "--search")))
        return usage_fail(session, "--no-probe contradicts --probe and --search");
    if (!visit.path && !is_this_computer(socket_link_target(session->link)))
        finding_advise(findings_add(&visit.findings, VERDICT_NOTE, "", "not_examined",
                                    "the devices are on another computer"),
                       "run the doctor there to check them");
    else if (!examine_locally(&visit))
        return false;
    follow_json_port(&visit);
    ask_daemon(&visit);

    bool healthy = report(&visit);
    findings_free(&visit.findings);
    cJSON_Delete(visit.local);
    return healthy;
}

const struct command doctor_commands[] = {
    { .name = "doctor",
      .usage = "[RADIO] [-c FILE] [--probe | --search | --no-probe]",
      .radio = RADIO_NONE,
      .max_words = 1,
      .run = run_doctor,
      .summary = "Find the usual troubles, and say how to fix them",
      .details = "It works whether shackd is running or not. It only looks, unless you agree to\n"
                 "a probe: opening a port raises RTS and DTR, and bytes at the wrong rate can\n"
                 "run as commands. Without a terminal it asks nothing.\n\n"
                 "  -c FILE     The configuration; else ~/.config/shackd.conf or /etc/shackd.conf\n"
                 "  --probe     Ask each radio whether it is there, as it is configured\n"
                 "  --search    Also try other baud rates, CAT modes and polarities\n"
                 "  --no-probe  Only look, and ask nothing\n\n"
                 "The exit code is 1 if there is trouble.\n",
      .options = options },
    { 0 },
};

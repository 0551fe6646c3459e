/* Probes a radio as it is configured, and then searches for settings with which it does answer. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/config/pins.h"
#include "daemon/doctor/ask.h"
#include "daemon/doctor/examine.h"
#include "daemon/doctor/probe.h"

struct diagnosis {
    struct examination *exam;
    const struct radio_config *radio;
    const struct guide *guide;
    struct probe *probe;
    struct trial first;   /* as configured */
    struct trial latest;  /* owns the settings of all three */
    struct trial garbled; /* the first that was answered with nonsense */
    bool searched, cut_short;
};

/* Leave */

static bool may(const struct examination *exam, enum leave needed, const char *risk,
                const char *question)
{
    bool yes = false;

    if (exam->leave >= needed)
        return true;
    if (exam->leave == LEAVE_TO_LOOK || !isatty(STDIN_FILENO))
        return false;
    say("\n%s: %s", exam->name, risk);
    return ask_yes_or_no(question, &yes) && yes;
}

static bool may_probe(const struct diagnosis *self)
{
    struct text risk = { 0 };

    text_add(&risk, "a probe asks the radio whether it is there. ");
    if (self->radio->wiring.device[0])
        text_printf(&risk,
                    "Opening %s raises RTS and DTR for a moment, which keys a transmitter that is "
                    "wired to either. If the radio is not set as configured, it may take the "
                    "bytes for commands.",
                    self->radio->wiring.device);
    else
        text_add(&risk, "It drives the outputs as shackd would, so check the pins first.");
    bool yes = may(self->exam, LEAVE_TO_PROBE, risk.data, "Probe it?");
    text_free(&risk);
    return yes;
}

static bool may_search(const struct diagnosis *self)
{
    struct text risk = { 0 };

    text_printf(&risk, "a search tries other settings. %s%s",
                self->guide->search_risk ? self->guide->search_risk
                                         : "It drives each output the other way up, which may "
                                           "retune the radio.",
                self->radio->wiring.device[0] ? " Opening the port raises RTS and DTR." : "");
    bool yes = may(self->exam, LEAVE_TO_SEARCH, risk.data, "Search?");
    text_free(&risk);
    return yes;
}

/* Trials */

/* The user is asked nothing while the devices are open, so that Ctrl-C always acts at once. */
static bool open_devices(struct diagnosis *self)
{
    struct outcome why;

    self->probe = probe_open(self->radio, &why);
    if (!self->probe)
        findings_add_explained(self->exam->findings, VERDICT_TROUBLE, self->exam->name, "device",
                               why.message);
    return self->probe != NULL;
}

static bool choose_settings(const struct diagnosis *self, void *settings, unsigned number)
{
    memcpy(settings, self->radio->settings, self->radio->model->settings.size);
    return self->guide->trial ? self->guide->trial(settings, number) : number == 0;
}

static bool is_over(const struct diagnosis *self)
{
    return self->latest.answered || self->cut_short;
}

/* False if there is no such trial. */
static bool run_trial(struct diagnosis *self, unsigned number, line_mask flipped)
{
    if (!choose_settings(self, self->latest.settings, number))
        return false;
    self->latest = (struct trial){ .settings = self->latest.settings, .flipped = flipped };
    self->cut_short = !probe_try(self->probe, &self->latest);
    if (self->garbled.bytes_heard == 0 && self->latest.bytes_heard > 0)
        self->garbled = self->latest;
    return true;
}

static void try_polarities(struct diagnosis *self, bool outputs)
{
    for (const struct line_group *group = self->radio->model->lines; group && group->key; group++) {
        if (group->required && group->output == outputs && !is_over(self))
            run_trial(self, 0, group->lines);
    }
}

static bool probe_as_configured(struct diagnosis *self)
{
    if (!open_devices(self))
        return false;
    run_trial(self, 0, 0);
    self->first = self->latest;
    try_polarities(self, false);
    probe_close(self->probe);
    return true;
}

static bool search(struct diagnosis *self)
{
    if (!open_devices(self))
        return false;
    say("%s: searching, which takes up to 20 s", self->exam->name);
    self->searched = true;
    for (unsigned number = 1; !is_over(self) && run_trial(self, number, 0);)
        number++;
    try_polarities(self, true);
    probe_close(self->probe);
    return true;
}

/* Remedies */

static void add_change(struct remedy *remedy, const char *key, const char *value)
{
    if (remedy->count == REMEDY_MAX)
        return;
    remedy->changes[remedy->count].key = key;
    string_copy(remedy->changes[remedy->count++].value, sizeof remedy->changes[0].value, value);
}

static void note_settings(const struct radio_config *radio, const void *found,
                          struct remedy *remedy)
{
    for (const struct setting *row = radio->model->settings.rows; row->key; row++) {
        struct text old = { 0 }, new = { 0 };

        setting_print(row, radio->settings, &old);
        setting_print(row, found, &new);
        if (strcmp(text_string(&old), text_string(&new)) != 0)
            add_change(remedy, row->key, text_string(&new));
        text_free(&old);
        text_free(&new);
    }
}

static void note_polarity(const struct radio_config *radio, line_mask flipped,
                          struct remedy *remedy)
{
    struct wiring wiring = radio->wiring;

    for (line_mask rest = flipped; rest; rest &= rest - 1)
        pin_of(&wiring, rest)->active_low ^= true;
    for (const struct line_group *group = radio->model->lines; group && group->key; group++) {
        struct text line = { 0 };

        if (group->lines != flipped)
            continue;
        pins_print((const struct line_group[]){ *group, { 0 } }, &wiring, &line);
        line.data[line.length - 1] = '\0';
        add_change(remedy, group->key, line.data + strlen(group->key) + strlen(" = "));
        text_free(&line);
    }
}

/* Conclusions */

static struct finding *conclude(const struct diagnosis *self, enum verdict verdict,
                                const char *check, const char *message)
{
    return findings_add(self->exam->findings, verdict, self->exam->name, check, "%s", message);
}

static void report_answer(struct diagnosis *self)
{
    struct remedy *remedy = &self->exam->remedy;
    struct trial *trial = &self->latest;
    struct text fix = { 0 };

    if (self->guide->recommend)
        self->guide->recommend(trial->settings, self->radio->settings, &trial->details);
    note_settings(self->radio, trial->settings, remedy);
    note_polarity(self->radio, trial->flipped, remedy);
    for (size_t i = 0; i < remedy->count; i++)
        text_printf(&fix, "%s%s = %s", i == 0 ? "set " : " and ", remedy->changes[i].key,
                    remedy->changes[i].value);
    if (remedy->count == 0)
        conclude(self, VERDICT_OK, "reply", "the radio answers");
    else if (trial->flipped)
        finding_advise(findings_add(self->exam->findings, VERDICT_TROUBLE, self->exam->name,
                                    "line_inverted",
                                    "%s is inverted: the radio answers with it the other way up",
                                    remedy->changes[remedy->count - 1].key),
                       "%s in [radio %s]", fix.data, self->exam->name);
    else
        finding_advise(
            conclude(self, VERDICT_TROUBLE, "settings", "the radio answers with other settings"),
            "%s in [radio %s]", fix.data, self->exam->name);
    text_free(&fix);
}

/* A handshake input is a single line that the model cannot do without. */
static bool report_stuck_line(const struct diagnosis *self)
{
    line_mask moved = self->first.seen_active & self->first.seen_idle;

    for (const struct line_group *group = self->radio->model->lines; group && group->key; group++) {
        if (!group->required || group->output || __builtin_popcount(group->lines) != 1 ||
            (moved & group->lines))
            continue;
        finding_advise(
            findings_add(self->exam->findings, VERDICT_TROUBLE, self->exam->name, "line_stuck",
                         "%s is stuck %s, and the radio does not answer with it "
                         "inverted either",
                         group->key, self->first.seen_active & group->lines ? "active" : "idle"),
            "switch the radio on, and check the wire, buffer and pull-up of %s, then "
            "the wires of the outputs",
            group->key);
        return true;
    }
    return false;
}

static void report_silence(const struct diagnosis *self)
{
    const struct trial *telling = self->cut_short             ? &self->latest
                                  : self->garbled.bytes_heard ? &self->garbled
                                                              : &self->first;
    bool silent = !self->cut_short && telling->bytes_heard == 0;
    bool must_answer = self->radio->caps.reads_freq;

    if (silent && report_stuck_line(self))
        return;
    if (silent && self->guide->silence && (self->searched || !must_answer))
        finding_advise(conclude(self, must_answer ? VERDICT_TROUBLE : VERDICT_NOTE, "no_reply",
                                self->searched ? "not a byte comes back with any setting"
                                               : "nothing comes back, which this mode can bear"),
                       "%s", must_answer ? self->guide->silence : self->guide->unheard);
    else
        findings_add_explained(self->exam->findings, VERDICT_TROUBLE, self->exam->name,
                               telling->bytes_heard ? "garbled" : "no_reply",
                               telling->why.message[0]
                                   ? telling->why.message
                                   : "it gives no proper answer; check its power and its wiring");
}

static void offer(const struct diagnosis *self, const char *message, const char *option)
{
    finding_advise(conclude(self, VERDICT_NOTE, "not_probed", message),
                   "run \"shackctl doctor %s\" on a terminal, or add %s", self->exam->name, option);
}

static void diagnose(struct diagnosis *self)
{
    bool hearable = probe_can_hear(self->radio);
    bool searchable = self->guide->trial || (hearable && self->radio->model->lines);

    if (hearable && !may_probe(self)) {
        offer(self, "the radio was not probed", "--probe");
        return;
    }
    if (hearable && !probe_as_configured(self))
        return;
    /* A radio that never answers may be one that a search would upset. */
    if (searchable && !is_over(self) && (hearable || self->exam->singled_out) && may_search(self) &&
        !search(self))
        return;
    if (self->latest.answered) {
        report_answer(self);
        return;
    }
    if (hearable || self->searched)
        report_silence(self);
    else
        finding_advise(conclude(self, VERDICT_NOTE, "unheard",
                                "as configured it never answers, so it cannot be probed"),
                       "%s", self->guide->unheard ? self->guide->unheard : "");
    if (searchable && !self->searched && !self->cut_short)
        offer(self, "no other settings were tried", "--search");
}

void examine_by_probing(struct examination *exam)
{
    static const struct guide no_guide;
    const struct model *model = exam->radio->model;
    struct diagnosis diagnosis = { .exam = exam,
                                   .radio = exam->radio,
                                   .guide = model->guide ? model->guide : &no_guide };

    if (model->server) {
        finding_advise(conclude(&diagnosis, VERDICT_NOTE, "not_probed", "its server was not asked"),
                       "while shackd runs, \"shackctl doctor\" shows whether it answers");
        return;
    }
    diagnosis.latest.settings = must_alloc(model->settings.size);
    diagnose(&diagnosis);
    free(diagnosis.latest.settings);
}

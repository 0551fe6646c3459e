/* A rigctld with an HF and 6 m transceiver behind it. It serves extended requests by their long
 * names, in order, and counts whatever would put a real rigctld out of step. */
#include <stdlib.h>
#include <string.h>

#include "backends/rigctld/settings.h"
#include "backends/sim_argument.h"

#define WORDS_MAX 5
#define STEP (10 * HZ)
#define LOWEST (30 * KHZ)
#define HIGHEST (60 * MHZ)

enum { INVALID = -1, TIMED_OUT = -5, NOT_AVAILABLE = -11 };

static const char dump[] = "1\n1\n0\n"
                           "30000.000000 60000000.000000 0xcaf -1 -1 0x3 0x1\n0 0 0 0 0 0 0\n"
                           "3500000.000000 4000000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "7000000.000000 7300000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "14000000.000000 14350000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "21000000.000000 21450000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "28000000.000000 29700000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "50000000.000000 54000000.000000 0xcaf 5000 100000 0x3 0x1\n"
                           "0 0 0 0 0 0 0\n0xcaf 10\n0x20 5000\n0 0\n"
                           "0xc0c 2400\n0x82 500\n0x1 6000\n0x20 12000\n0 0\n"
                           "9990\n9990\n0\n0\n\n\n0x80000000\n0x80000000\n0x0\n0x0\n0x0\n0x0\n"
                           "ptt_type=0x1\nrigctld_version=simulator\ndone\n";

static const struct {
    const char *name;
    int width;
} modes[] = {
    { "USB", 2400 }, { "LSB", 2400 }, { "PKTUSB", 2400 }, { "PKTLSB", 2400 },
    { "CW", 500 },   { "CWR", 500 },  { "AM", 6000 },     { "FM", 12000 },
};

struct sim_settings {
    freq_t freq;
    bool vfo;
    nanos reply_delay;
};

struct sim {
    struct port *port;
    const struct sim_settings *settings;
    struct sim_view view;
    char mode[16];
    int width;
    bool split, off, stalled, stuck, cat_ptt, line_ptt;
    freq_t shift, xit;

    char input[1024]; /* requests that wait their turn */
    size_t input_length;
    bool busy;
    char output[sizeof dump];
};

static void violate(struct sim *sim, const char *what)
{
    sim->view.violations++;
    string_copy(sim->view.last_violation, sizeof sim->view.last_violation, what);
}

static void update_transmitter(struct sim *sim)
{
    bool on = sim->cat_ptt || sim->line_ptt;

    sim->view.keyings += on && !sim->view.transmitting;
    sim->view.transmitting = on;
}

/* Requests. Each returns Hamlib's code. */

static int set_freq(struct sim *sim, char **words)
{
    freq_t freq = 0;

    if (!decimal_parse(words[0], HZ, &freq) || freq < LOWEST || freq > HIGHEST)
        return INVALID;
    sim->view.freq = freq / STEP * STEP;
    sim->view.tunings++;
    return 0;
}

/* Like the real one, it takes an unknown mode without complaint, and does nothing. */
static int set_mode(struct sim *sim, char **words)
{
    int64_t width = 0;

    if (!decimal_parse(words[1], 1, &width) || width < -1 || width > 20000)
        return INVALID;
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcmp(modes[i].name, words[0]) != 0)
            continue;
        if (width >= 0 || strcmp(sim->mode, words[0]) != 0)
            sim->width = width > 0 ? (int)width : modes[i].width;
        string_copy(sim->mode, sizeof sim->mode, words[0]);
    }
    return 0;
}

static int set_ptt(struct sim *sim, char **words)
{
    if (strlen(words[0]) != 1 || !strchr("0123", words[0][0]))
        return INVALID;
    sim->cat_ptt = words[0][0] != '0' || (sim->stuck && sim->cat_ptt);
    update_transmitter(sim);
    return 0;
}

static int set_split(struct sim *sim, char **words)
{
    sim->split = strcmp(words[0], "0") != 0;
    return 0;
}

static int get(struct sim *sim, char **words)
{
    const char *name = words[-1];
    char *out = sim->output;
    size_t size = sizeof sim->output;

    if (strcmp(name, "get_freq") == 0)
        string_format(out, size, "Frequency: %s\n", freq_in_hz(sim->view.freq).text);
    else if (strcmp(name, "get_mode") == 0)
        string_format(out, size, "Mode: %s\nPassband: %d\n", sim->mode, sim->width);
    else if (strcmp(name, "get_ptt") == 0)
        string_format(out, size, "PTT: %d\n", sim->view.transmitting);
    else if (strcmp(name, "get_split_vfo") == 0)
        string_format(out, size, "Split: %d\nTX VFO: VFOB\n", sim->split);
    else if (strcmp(name, "get_rptr_shift") == 0)
        string_format(out, size, "Rptr Shift: %s\n",
                      sim->shift > 0 ? "+"
                      : sim->shift   ? "-"
                                     : "None");
    else if (strcmp(name, "get_rptr_offs") == 0)
        string_format(out, size, "Rptr Offset: %s\n", freq_in_hz(llabs(sim->shift)).text);
    else if (strcmp(name, "get_xit") == 0)
        string_format(out, size, "XIT: %s\n", freq_in_hz(sim->xit).text);
    else if (words[0] && strcmp(words[0], "XIT") == 0)
        string_format(out, size, "%d\n", sim->xit != 0);
    return out[0] ? 0 : NOT_AVAILABLE;
}

static const struct verb {
    const char *name;
    size_t arguments;
    int (*run)(struct sim *sim, char **words); /* the verb's own name is at words[-1] */
} verbs[] = {
    { "set_freq", 1, set_freq },  { "set_mode", 2, set_mode },
    { "set_ptt", 1, set_ptt },    { "set_split_vfo", 2, set_split },
    { "get_freq", 0, get },       { "get_mode", 0, get },
    { "get_ptt", 0, get },        { "get_split_vfo", 0, get },
    { "get_rptr_shift", 0, get }, { "get_rptr_offs", 0, get },
    { "get_xit", 0, get },        { "get_func", 1, get },
};

static void say(struct sim *sim, const char *text)
{
    port_write(sim->port, text, strlen(text));
}

static void run_verb(struct sim *sim, const struct verb *verb, char **words, size_t count)
{
    size_t first = sim->settings->vfo ? 2 : 1;
    char report[24];

    if (count != first + verb->arguments ||
        (first == 2 && (!words[1] || strcmp(words[1], "currVFO") != 0))) {
        violate(sim, "a request had a word too many or too few");
        return;
    }
    say(sim, verb->name);
    say(sim, ":");
    for (size_t i = 1; i < count; i++) {
        say(sim, " ");
        say(sim, words[i]);
    }
    say(sim, "\n");
    sim->output[0] = '\0';
    words[first - 1] = words[0];
    string_format(report, sizeof report, "RPRT %d\n",
                  sim->off ? TIMED_OUT : verb->run(sim, words + first));
    say(sim, sim->output);
    say(sim, report);
}

static void serve(struct sim *sim, char *line)
{
    char *words[WORDS_MAX + 1] = { 0 };
    char *rest = NULL;
    size_t count = 0;

    if (strcmp(line, "+\\chk_vfo") == 0) {
        say(sim, sim->settings->vfo ? "ChkVFO: 1\n" : "ChkVFO: 0\n");
        return;
    }
    if (strcmp(line, "+\\dump_state") == 0) {
        say(sim, "dump_state:\n");
        say(sim, dump);
        say(sim, "RPRT 0\n");
        return;
    }
    char *word = strncmp(line, "+\\", 2) == 0 ? strtok_r(line + 2, " ", &rest) : NULL;

    for (; word && count < WORDS_MAX; word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    for (size_t i = 0; count > 0 && i < COUNT_OF(verbs); i++) {
        if (strcmp(verbs[i].name, words[0]) == 0) {
            run_verb(sim, &verbs[i], words, count);
            return;
        }
    }
    violate(sim, "a request was unknown, and got no reply");
}

static void begin_next(struct sim *sim)
{
    if (sim->busy || sim->stalled || !memchr(sim->input, '\n', sim->input_length))
        return;
    sim->busy = true;
    port_wait(sim->port, sim->settings->reply_delay);
}

static void on_deadline(void *machine)
{
    struct sim *sim = machine;
    char *end = memchr(sim->input, '\n', sim->input_length);

    sim->busy = false;
    if (sim->stalled || !end)
        return;
    *end++ = '\0';
    serve(sim, sim->input);
    sim->input_length -= (size_t)(end - sim->input);
    memmove(sim->input, end, sim->input_length);
    begin_next(sim);
}

static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    struct sim *sim = machine;

    /* After a long stall the oldest request makes room. */
    for (size_t i = 0; i < count; i++) {
        if (sim->input_length == sizeof sim->input) {
            const char *end = memchr(sim->input, '\n', sim->input_length);
            size_t dropped = end ? (size_t)(end + 1 - sim->input) : sim->input_length;

            sim->input_length -= dropped;
            memmove(sim->input, sim->input + dropped, sim->input_length);
        }
        sim->input[sim->input_length++] = (char)bytes[i];
    }
    begin_next(sim);
}

static void on_lines(void *machine, line_mask active)
{
    struct sim *sim = machine;

    sim->line_ptt = active & LINE_PTT;
    update_transmitter(sim);
}

/* Controls */

static bool parse_hz(const char *argument, freq_t low, freq_t high, freq_t *freq,
                     struct outcome *outcome)
{
    int hz = 0;

    if (!sim_parse_number(argument, (int)(low / HZ), (int)(high / HZ), &hz, outcome))
        return false;
    *freq = hz * HZ;
    return true;
}

static bool control_power(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;
    bool on = false;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    sim->off = !on;
    sim->cat_ptt &= on;
    update_transmitter(sim);
    return true;
}

static bool control_dial(void *machine, const char *argument, struct outcome *outcome)
{
    return parse_hz(argument, LOWEST, HIGHEST, &((struct sim *)machine)->view.freq, outcome);
}

static bool control_mode(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;

    if (argument[0] == '\0' || strlen(argument) >= sizeof sim->mode)
        return outcome_fail(outcome, REASON_INVALID, "give a mode's name, such as CW");
    string_copy(sim->mode, sizeof sim->mode, argument);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcmp(modes[i].name, argument) == 0)
            sim->width = modes[i].width;
    }
    return true;
}

static bool control_ptt(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;
    bool parsed = sim_parse_switch(argument, &sim->cat_ptt, outcome);

    update_transmitter(sim);
    return parsed;
}

static bool control_split(void *machine, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)machine)->split, outcome);
}

static bool control_shift(void *machine, const char *argument, struct outcome *outcome)
{
    return parse_hz(argument, -10 * MHZ, 10 * MHZ, &((struct sim *)machine)->shift, outcome);
}

static bool control_xit(void *machine, const char *argument, struct outcome *outcome)
{
    return parse_hz(argument, -9990 * HZ, 9990 * HZ, &((struct sim *)machine)->xit, outcome);
}

static bool control_stall(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;
    bool parsed = sim_parse_switch(argument, &sim->stalled, outcome);

    begin_next(sim);
    return parsed;
}

static bool control_stuck(void *machine, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)machine)->stuck, outcome);
}

static const struct sim_control controls[] = {
    { "power", "on|off", "the radio's switch; the server stays", control_power },
    { "dial", "HZ", "turn the knob", control_dial },
    { "mode", "NAME", "turn the mode switch", control_mode },
    { "ptt", "on|off", "another client of the server keys or unkeys", control_ptt },
    { "split", "on|off", "the radio's own split", control_split },
    { "shift", "HZ", "the radio's own repeater shift; 0 is off", control_shift },
    { "xit", "HZ", "the radio's own XIT; 0 is off", control_xit },
    { "stall", "on|off", "the server stops, and later serves all that has come", control_stall },
    { "stuck", "on|off", "unkey requests succeed and do nothing", control_stuck },
    { 0 },
};

#define AT(field) offsetof(struct sim_settings, field)

static const struct setting setting_rows[] = {
    { "freq", SETTING_FREQ, AT(freq), "14200000", LOWEST, HIGHEST, .help = "where it starts" },
    { "vfo", SETTING_BOOL, AT(vfo), "no", .help = "behave as rigctld --vfo" },
    { "reply_delay", SETTING_DURATION, AT(reply_delay), "2", 0, 60 * SECONDS, MILLISECONDS,
      .help = "how long each request takes" },
    { 0 },
};

static void *create(struct port *port, const void *settings)
{
    struct sim *sim = must_alloc(sizeof *sim);

    sim->port = port;
    sim->settings = settings;
    sim->view.freq = sim->settings->freq;
    string_copy(sim->mode, sizeof sim->mode, modes[0].name);
    sim->width = modes[0].width;
    return sim;
}

/* A fast serial line stands in for the network. */
static struct serial_format serial(const void *machine UNUSED)
{
    return (struct serial_format){ 115200, 1 };
}

static void observe(const void *machine, struct sim_view *view)
{
    *view = ((const struct sim *)machine)->view;
}

const struct simulator rigctld_simulator = {
    .settings = { setting_rows, sizeof(struct sim_settings) },
    .create = create,
    .serial = serial,
    .observe = observe,
    .controls = controls,
    .events = { .bytes = on_bytes, .lines = on_lines, .deadline = on_deadline },
};

#include "protocol/kenwood/ts2000.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/morse/code.h"

#define FREQ_DIGITS 11
#define OFFSET_SHOWN_MAX 9999
#define OFFSET_STEP (10 * HZ)

/* The first row for a digit is the mode that the digit sets. */
static const struct {
    char digit;
    enum mode mode;
} modes[] = {
    { '1', MODE_LSB },    { '2', MODE_USB },    { '3', MODE_CW },    { '4', MODE_FM },
    { '5', MODE_AM },     { '6', MODE_RTTY },   { '7', MODE_CWR },   { '9', MODE_RTTYR },
    { '1', MODE_PKTLSB }, { '2', MODE_PKTUSB }, { '4', MODE_PKTFM }, { '4', MODE_FMN },
    { '4', MODE_WFM },    { '5', MODE_AMS },
};

/* Handlers return false for an argument that they cannot read. */
struct verb;
typedef bool handler(struct ts2000_call *call, const struct verb *verb);

struct verb {
    const char *name;
    handler *read, *set;
    const char *fixed;      /* the one value that it has */
    size_t selector_length; /* a read has this much of an argument */
    enum vfo vfo;
    enum command_kind kind;
    int direction;
};

static bool submit(struct ts2000_call *call, struct command command)
{
    call->command = command;
    call->command.habitual = true;
    call->effect = EFFECT_COMMAND;
    return true;
}

static bool refuse(struct ts2000_call *call)
{
    text_add(call->reply, TS2000_REFUSED);
    return true;
}

static bool read_digits(const struct ts2000_call *call, size_t count, int64_t max, int64_t *number)
{
    const char *digits = call->request->argument;

    if (strlen(digits) != count || strspn(digits, "0123456789") != count)
        return false;
    *number = strtoll(digits, NULL, 10);
    return *number <= max;
}

static enum vfo rx_vfo(const struct ts2000_call *call)
{
    return call->context->has_own_vfo ? call->context->own_vfo : call->state->dial.active;
}

static enum vfo tx_vfo(const struct ts2000_call *call)
{
    return call->state->dial.split ? call->state->dial.tx_vfo : rx_vfo(call);
}

static long long hz_of(freq_t freq)
{
    return freq_round(freq, HZ) / HZ;
}

static char mode_digit(const struct ts2000_call *call, enum vfo vfo)
{
    enum mode mode =
        call->context->has_own_mode ? call->context->own_mode : call->state->dial.vfos[vfo].mode;

    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (modes[i].mode == mode)
            return modes[i].digit;
    }
    return '0';
}

static bool give_digit(struct ts2000_call *call, int digit)
{
    text_printf(call->reply, "%s%d;", call->request->name, digit);
    return true;
}

static bool get_fixed(struct ts2000_call *call, const struct verb *verb)
{
    text_printf(call->reply, "%s%s;", verb->name, verb->fixed);
    return true;
}

static bool set_fixed(struct ts2000_call *call, const struct verb *verb)
{
    return strcmp(call->request->argument, verb->fixed) == 0 || refuse(call);
}

/* The dial */

static bool get_freq(struct ts2000_call *call, const struct verb *verb)
{
    if (radio_state_is_stale(call->state))
        return refuse(call);
    text_printf(call->reply, "%s%011lld;", verb->name,
                hz_of(call->state->dial.vfos[verb->vfo].freq));
    return true;
}

static bool set_freq(struct ts2000_call *call, const struct verb *verb)
{
    int64_t hz = 0;

    return read_digits(call, FREQ_DIGITS, INT64_MAX, &hz) &&
           submit(call, (struct command){ .kind = COMMAND_SET_FREQ,
                                          .vfo = verb->vfo,
                                          .has_freq = true,
                                          .freq = hz * HZ });
}

static bool get_information(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    const struct dial *dial = &call->state->dial;
    enum vfo shown = call->state->ptt ? tx_vfo(call) : rx_vfo(call);
    long long offset = hz_of(dial->xit.on && !dial->rit.on ? dial->xit.size : dial->rit.size);

    if (radio_state_is_stale(call->state))
        return refuse(call);
    text_printf(call->reply, "IF%011lld     %c%04lld%d%d000%d%c%d0%d0000;",
                hz_of(dial->vfos[shown].freq), offset < 0 ? '-' : '+',
                MIN(llabs(offset), OFFSET_SHOWN_MAX), dial->rit.on, dial->xit.on, call->state->ptt,
                mode_digit(call, shown), shown, tx_vfo(call) != rx_vfo(call));
    return true;
}

static bool get_mode(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    return give_digit(call, mode_digit(call, rx_vfo(call)) - '0');
}

/* A mode that the radio lacks is kept for this program only: WSJT-X gives up if it is refused. */
static bool take_mode(struct ts2000_call *call, enum mode mode)
{
    bool exists = call->caps->modes & MODE_BIT(mode);
    bool same = mode == call->state->dial.vfos[rx_vfo(call)].mode;

    call->context->has_own_mode = !exists && !call->state->dial.mode_locked;
    call->context->own_mode = mode;
    return !exists ||
           submit(call, (struct command){ .kind = COMMAND_SET_MODE,
                                          .vfo = rx_vfo(call),
                                          .has_mode = true,
                                          .mode = mode,
                                          .passband = same ? PASSBAND_KEEP : PASSBAND_NORMAL });
}

static bool set_mode(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    for (size_t i = 0; i < COUNT_OF(modes) && strlen(call->request->argument) == 1; i++) {
        if (modes[i].digit == call->request->argument[0])
            return take_mode(call, modes[i].mode);
    }
    return false;
}

static bool get_rx_vfo(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    return give_digit(call, (int)rx_vfo(call));
}

static bool set_rx_vfo(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    int64_t vfo = 0;

    if (!read_digits(call, 1, VFO_B, &vfo))
        return false;
    if (vfo != rx_vfo(call)) {
        call->context->own_vfo = (enum vfo)vfo;
        call->context->has_own_vfo = vfo != call->state->dial.active;
        call->effect = EFFECT_CHOSE_VFO;
    }
    return true;
}

static bool get_tx_vfo(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    return give_digit(call, (int)tx_vfo(call));
}

static bool set_tx_vfo(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    int64_t vfo = 0;

    if (!read_digits(call, 1, VFO_B, &vfo))
        return false;
    bool split = vfo != rx_vfo(call);

    if (!split && !call->state->dial.split)
        return true;
    return submit(
        call, (struct command){
                  .kind = COMMAND_SET_SPLIT, .vfo = (enum vfo)vfo, .has_on = true, .on = split });
}

static bool move(struct ts2000_call *call, const struct verb *verb)
{
    enum move_kind kind = verb->name[0] == 'B' ? MOVE_BANDS : MOVE_STEPS;

    return !call->request->argument[0] &&
           submit(call,
                  (struct command){ .kind = COMMAND_MOVE, .move = { kind, verb->direction } });
}

static bool get_offset_on(struct ts2000_call *call, const struct verb *verb)
{
    const struct dial *dial = &call->state->dial;

    return give_digit(call, verb->kind == COMMAND_SET_RIT ? dial->rit.on : dial->xit.on);
}

static bool set_offset_on(struct ts2000_call *call, const struct verb *verb)
{
    int64_t on = 0;

    return read_digits(call, 1, 1, &on) &&
           submit(call, (struct command){ .kind = verb->kind, .has_on = true, .on = on });
}

/* A TS-2000 has one offset for RIT and XIT. Here it is RIT's, unless only XIT is on. */
static bool move_offset(struct ts2000_call *call, const struct verb *verb)
{
    const struct dial *dial = &call->state->dial;
    bool is_xit = dial->xit.on && !dial->rit.on;
    const struct offset *offset = is_xit ? &dial->xit : &dial->rit;
    int64_t hz = 0;

    if (call->request->argument[0] && !read_digits(call, 5, INT64_MAX, &hz))
        return false;
    freq_t step = call->request->argument[0] ? hz * HZ : MAX(OFFSET_STEP, call->caps->step);

    return submit(call, (struct command){
                            .kind = is_xit ? COMMAND_SET_XIT : COMMAND_SET_RIT,
                            .has_on = true,
                            .on = offset->on,
                            .has_freq = true,
                            .freq = verb->direction ? offset->size + verb->direction * step : 0 });
}

/* The transmitter */

static bool transmit(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    int64_t source = 0;

    return (!call->request->argument[0] || read_digits(call, 1, 1, &source)) &&
           submit(call, (struct command){ .kind = COMMAND_SET_PTT, .on = true });
}

static bool receive(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    return submit(call, (struct command){ .kind = COMMAND_SET_PTT, .on = false });
}

static bool get_speed(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    const struct value *wpm = details_get(&call->state->topics[TOPIC_KEYER], "wpm");

    if (!wpm)
        return refuse(call);
    text_printf(call->reply, "KS%03d;", (int)wpm->number);
    return true;
}

static bool set_speed(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    struct command command = { .kind = COMMAND_KEYER, .keyer.verb = KEYER_SET_SPEED };
    int64_t wpm = 0;

    if (!read_digits(call, 3, INT64_MAX, &wpm))
        return false;
    command.keyer.wpm = (int)MAX(MORSE_WPM_MIN, MIN(wpm, morse_max_wpm(call->caps)));
    return submit(call, command);
}

static bool send_morse(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    const char *argument = call->request->argument;
    struct keyer_order order = { .verb = KEYER_SEND, .text = call->morse };
    size_t length = strlen(argument);

    if (strcmp(argument, "0") == 0)
        order.verb = KEYER_STOP;
    else if (argument[0] != ' ')
        return false;
    /* Programs pad the text with spaces to 24 characters. */
    while (length > 2 && argument[length - 1] == ' ' && argument[length - 2] == ' ')
        length--;
    string_copy(call->morse, length, argument + 1);
    return submit(call, (struct command){ .kind = COMMAND_KEYER, .keyer = order });
}

/* These radios have no meter to read. Where the squelch is wired, a signal shows as S9. */
static bool get_smeter(struct ts2000_call *call, const struct verb *verb UNUSED)
{
    text_printf(call->reply, "SM0%04d;", call->state->dcd ? 15 : 0);
    return true;
}

#define FIXED(name, value) name, get_fixed, set_fixed, .fixed = (value)

static const struct verb verbs[] = {
    { FIXED("ID", "019") },
    { FIXED("PS", "1") },
    { FIXED("AI", "0") },
    { FIXED("SA", "0000000        ") },
    { FIXED("DC", "00") },
    { FIXED("SL", "00") },
    { FIXED("AG", "0000"), .selector_length = 1 },
    { "SM", get_smeter, .selector_length = 1 },
    { "IF", .read = get_information },
    { "FA", get_freq, set_freq, .vfo = VFO_A },
    { "FB", get_freq, set_freq, .vfo = VFO_B },
    { "MD", get_mode, .set = set_mode },
    { "FR", get_rx_vfo, .set = set_rx_vfo },
    { "FT", get_tx_vfo, .set = set_tx_vfo },
    { "UP", .set = move, .direction = 1 },
    { "DN", .set = move, .direction = -1 },
    { "BU", .set = move, .direction = 1 },
    { "BD", .set = move, .direction = -1 },
    { "RT", get_offset_on, set_offset_on, .kind = COMMAND_SET_RIT },
    { "XT", get_offset_on, set_offset_on, .kind = COMMAND_SET_XIT },
    { "RU", .set = move_offset, .direction = 1 },
    { "RD", .set = move_offset, .direction = -1 },
    { "RC", .set = move_offset },
    { "TX", .set = transmit },
    { "RX", .set = receive },
    { "KS", get_speed, .set = set_speed },
    { "KY", get_fixed, send_morse, .fixed = "0" },
};

static const struct verb *find_verb(const struct ts2000_request *request)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcmp(verbs[i].name, request->name) == 0)
            return &verbs[i];
    }
    return NULL;
}

bool ts2000_reads(const struct ts2000_request *request)
{
    const struct verb *verb = find_verb(request);

    return verb && verb->read && strlen(request->argument) <= verb->selector_length;
}

void ts2000_serve(struct ts2000_call *call)
{
    const struct verb *verb = find_verb(call->request);
    handler *run = !verb ? NULL : ts2000_reads(call->request) ? verb->read : verb->set;

    call->effect = EFFECT_NONE;
    if (call->request->name[0] && !(run && run(call, verb)))
        text_add(call->reply, TS2000_UNKNOWN);
}

static char upper(char letter)
{
    return (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

size_t ts2000_scan(const char *input, size_t length, struct ts2000_request *request)
{
    const char *end = memchr(input, ';', length);
    size_t count = end ? (size_t)(end - input) : length;

    *request = (struct ts2000_request){ 0 };
    /* Line ends between commands mean nothing. */
    if (length > 0 && (unsigned char)input[0] <= ' ')
        return 1;
    /* Of endless noise, enough is kept that its tail cannot pass for a command. */
    if (!end)
        return count > TS2000_REQUEST_MAX ? count - TS2000_REQUEST_MAX : 0;
    if (count == 1 || count >= TS2000_REQUEST_MAX || memchr(input, '\0', count)) {
        request->name[0] = '?';
    } else if (count > 0) {
        request->name[0] = upper(input[0]);
        request->name[1] = upper(input[1]);
        memcpy(request->argument, input + 2, count - 2);
    }
    return count + 1;
}

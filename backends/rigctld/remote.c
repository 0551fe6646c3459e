#include "backends/rigctld/remote.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/command.h"

#define BIT(ask) (UINT32_C(1) << (ask))
#define FM_MODES (MODE_BIT(MODE_FM) | MODE_BIT(MODE_FMN) | MODE_BIT(MODE_PKTFM))

enum {
    CODE_INVALID = -1,
    CODE_UNIMPLEMENTED = -4,
    CODE_TIMEOUT = -5,
    CODE_UNAVAILABLE = -11,
    CODE_DOMAIN = -17
};

static bool read_switch(const char *text, bool *on)
{
    int64_t number = 0;

    if (!decimal_parse(text, 1, &number) || number < 0)
        return false;
    *on = number != 0;
    return true;
}

static bool read_vfo_mode(struct remote *remote, const struct reply *reply)
{
    remote->greeted = read_switch(reply->values[0], &remote->wants_vfo);
    return remote->greeted;
}

static bool read_freq(struct remote *remote, const struct reply *reply)
{
    freq_t freq = 0;

    if (!decimal_parse(reply->values[0], HZ, &freq) || freq <= 0)
        return false;
    remote->freq = freq;
    return true;
}

static bool read_mode(struct remote *remote, const struct reply *reply)
{
    int64_t width = 0;

    if (!decimal_parse(reply->values[1], 1, &width))
        return false;
    remote->width_hz = (int)MAX(0, MIN(width, PASSBAND_MAX));
    if (!mode_parse(reply->values[0], &remote->mode))
        remote->mode = MODE_COUNT;
    return true;
}

static bool read_ptt(struct remote *remote, const struct reply *reply)
{
    return read_switch(reply->values[0], &remote->ptt);
}

static bool read_split(struct remote *remote, const struct reply *reply)
{
    return read_switch(reply->values[0], &remote->split);
}

static bool read_shift(struct remote *remote, const struct reply *reply)
{
    remote->shift = (strcmp(reply->values[0], "+") == 0) - (strcmp(reply->values[0], "-") == 0);
    return true;
}

static bool read_shift_size(struct remote *remote, const struct reply *reply)
{
    return decimal_parse(reply->values[0], HZ, &remote->shift_size);
}

static bool read_xit(struct remote *remote, const struct reply *reply)
{
    return read_switch(reply->values[0], &remote->xit);
}

static bool read_xit_size(struct remote *remote, const struct reply *reply)
{
    return decimal_parse(reply->values[0], HZ, &remote->xit_size);
}

static const struct request {
    const char *name;
    const char *argument; /* where it is always the same */
    bool (*read)(struct remote *remote, const struct reply *reply);
    bool bare; /* it never takes a VFO */
    bool optional;
} requests[] = {
    [ASK_VFO_MODE] = { "chk_vfo", .read = read_vfo_mode, .bare = true },
    [ASK_ABILITIES] = { "dump_state", .bare = true },
    [ASK_FREQ] = { "get_freq", .read = read_freq },
    [ASK_MODE] = { "get_mode", .read = read_mode, .optional = true },
    [ASK_PTT] = { "get_ptt", .read = read_ptt, .optional = true },
    [ASK_SPLIT] = { "get_split_vfo", .read = read_split, .optional = true },
    [ASK_SHIFT] = { "get_rptr_shift", .read = read_shift, .optional = true },
    [ASK_SHIFT_SIZE] = { "get_rptr_offs", .read = read_shift_size },
    [ASK_XIT] = { "get_func", "XIT", read_xit, .optional = true },
    [ASK_XIT_SIZE] = { "get_xit", .read = read_xit_size },
    [ASK_SET_FREQ] = { "set_freq" },
    [ASK_SET_MODE] = { "set_mode" },
    [ASK_SPLIT_OFF] = { "set_split_vfo", "0 VFOA" },
    [ASK_KEY] = { "set_ptt" },
    [ASK_UNKEY] = { "set_ptt", "0" },
};

bool remote_lacks(const struct remote *remote, enum ask ask)
{
    return remote->lacking & BIT(ask);
}

/* A mode that shackd has no name for is likely to be digital voice, which has shifts too. */
static bool may_shift(const struct remote *remote)
{
    return remote->mode == MODE_COUNT || (MODE_BIT(remote->mode) & FM_MODES);
}

static bool is_shifted(const struct remote *remote)
{
    return may_shift(remote) && remote->shift != 0;
}

bool remote_is_worth(const struct remote *remote, enum ask ask)
{
    switch (ask) {
    case ASK_SHIFT:
        return may_shift(remote) && !remote_lacks(remote, ask);
    case ASK_SHIFT_SIZE:
        return is_shifted(remote);
    case ASK_XIT_SIZE:
        return remote->xit;
    case ASK_UNKEY:
        return !remote->abilities.lacks_ptt;
    default:
        return !remote_lacks(remote, ask);
    }
}

void remote_send(const struct remote *remote, enum ask ask, const struct job *job,
                 enum audio_input input, struct port *port)
{
    const struct request *request = &requests[ask];
    char values[80] = "";
    char line[128];

    if (ask == ASK_SET_FREQ)
        string_format(values, sizeof values, " %s", freq_in_hz(job->freq).text);
    else if (ask == ASK_SET_MODE)
        string_format(values, sizeof values, " %s %d", mode_name(job->mode), job->width_hz);
    else if (ask == ASK_KEY)
        string_format(values, sizeof values, " %d", 1 + (int)input);
    else if (request->argument)
        string_format(values, sizeof values, " %s", request->argument);
    string_format(line, sizeof line, "+\\%s%s%s\n", request->name,
                  remote->wants_vfo && !request->bare ? " currVFO" : "", values);
    port_write(port, line, strlen(line));
}

const char *const *remote_last_words(const struct remote *remote)
{
    static const char *const plain[] = { "+\\set_ptt 0\n", NULL };
    static const char *const with_vfo[] = { "+\\set_ptt currVFO 0\n", NULL };

    return remote->wants_vfo ? with_vfo : plain;
}

bool remote_is_answer(enum ask ask, const struct reply *reply)
{
    if (reply->name[0] == '\0')
        return true;
    if (strcmp(reply->name, requests[ask].name) != 0)
        return false;
    /* The reply to a key request that was given up must not pass for the unkey's. */
    return (ask != ASK_KEY && ask != ASK_UNKEY) ||
           (ask == ASK_UNKEY) == (strcmp(reply->last_argument, "0") == 0);
}

static enum reason reason_for(enum ask ask, int code)
{
    if (code == CODE_UNIMPLEMENTED || code == CODE_UNAVAILABLE)
        return REASON_UNSUPPORTED;
    if ((code == CODE_INVALID || code == CODE_DOMAIN) && ask == ASK_SET_FREQ)
        return REASON_OUT_OF_RANGE;
    return code == CODE_TIMEOUT ? REASON_TIMEOUT : REASON_RADIO_FAULT;
}

static bool take_answer(struct remote *remote, enum ask ask, const struct reply *reply,
                        struct outcome *outcome)
{
    const struct request *request = &requests[ask];

    if (reply->code != 0 && request->optional &&
        reason_for(ask, reply->code) == REASON_UNSUPPORTED) {
        remote->lacking |= BIT(ask);
        return true;
    }
    if (reply->code != 0)
        return outcome_fail(outcome, reason_for(ask, reply->code),
                            "its server answered %s with RPRT %d (%s)", request->name, reply->code,
                            reply_code_text(reply->code));
    /* So rigctld 4.5 answers for a radio that it knows to be off. */
    if (request->read && reply->value_count == 0)
        return outcome_fail(outcome, REASON_RADIO_FAULT,
                            "its server gave no value for %s; check that the radio is on",
                            request->name);
    if (ask == ASK_ABILITIES) {
        if (!abilities_check(&reply->abilities, outcome))
            return false;
        *remote = (struct remote){ .greeted = remote->greeted,
                                   .wants_vfo = remote->wants_vfo,
                                   .abilities = reply->abilities,
                                   .mode = MODE_COUNT };
    }
    return !request->read || request->read(remote, reply) ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "its server answered %s with \"%s\"",
                        request->name, reply->values[0]);
}

bool remote_take(struct remote *remote, enum ask ask, const struct reply *reply,
                 struct outcome *outcome)
{
    bool taken = take_answer(remote, ask, reply, outcome);

    remote->failing = (remote->failing & ~BIT(ask)) | (taken ? 0 : BIT(ask));
    return taken;
}

const char *remote_tx_doubt(const struct remote *remote)
{
    if (remote->split)
        return "its own split is on; switch that off, at the radio or with the function split_off";
    if (remote->failing & BIT(ASK_SPLIT))
        return "it does not say whether its own split is on";
    if (is_shifted(remote) && (remote->failing & BIT(ASK_SHIFT_SIZE)))
        return "its own repeater shift is on, and it does not give the size; switch that off";
    if (remote->xit && (remote->failing & BIT(ASK_XIT_SIZE)))
        return "its own XIT is on, and it does not give the size; switch that off";
    return NULL;
}

freq_t remote_tx_offset(const struct remote *remote)
{
    return (is_shifted(remote) ? remote->shift * llabs(remote->shift_size) : 0) +
           (remote->xit ? remote->xit_size : 0);
}

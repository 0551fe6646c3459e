/* Every JSON method and every rigctld verb, with each right and with none. */
#include "protocol/json/methods.h"
#include "protocol/rigctld/verbs.h"
#include "tests/unit/access/guarded.h"

#define RULES                                                  \
    "[access none]\nfrom = 192.0.2.1\n"                        \
    "[access view]\nfrom = 192.0.2.2\nrights = view\n"         \
    "[access tune]\nfrom = 192.0.2.3\nrights = tune\n"         \
    "[access transmit]\nfrom = 192.0.2.4\nrights = transmit\n" \
    "[access admin]\nfrom = 192.0.2.5\nrights = admin\n"       \
    "[access other]\nfrom = 192.0.2.6\nrights = rb:all\n"

/* Who is let through. */
enum {
    NOBODY = 0,
    UNKNOWN = 1 << 0,
    NO_RIGHTS = 1 << 1,
    VIEWER = 1 << 2,
    TUNE = 1 << 3,
    TRANSMIT = 1 << 4,
    ADMIN = 1 << 5,
    OTHER_RADIO = 1 << 6,
    STOP = TUNE | TRANSMIT | ADMIN,
    VIEW = VIEWER | STOP,
    ANY_RIGHT = VIEW | OTHER_RADIO,
    ANYBODY = ANY_RIGHT | NO_RIGHTS | UNKNOWN,
};

/* In the order of those bits. */
static const char *const addresses[] = { "198.51.100.1", "192.0.2.1", "192.0.2.2", "192.0.2.3",
                                         "192.0.2.4",    "192.0.2.5", "192.0.2.6" };

struct row {
    const char *name;
    unsigned allowed;
    const char *arguments;
};

#define WITH(params) ON_HF "," params

// clang-format off
static const struct row methods[] = {
    { "list_radios", ANYBODY, "" },
    { "whoami", ANYBODY, "" },
    { "heartbeat", ANYBODY, "'seconds':0" },
    { "login", NOBODY, "'token':'wrong'" },
    { "rpc.discover", ANY_RIGHT, "" },
    { "list_clients", ANY_RIGHT, "" },

    { "get_state", VIEW, ON_HF },
    { "subscribe", VIEW, ON_HF },
    { "unsubscribe", VIEW, ON_HF },
    { "list_transmissions", VIEW, ON_HF },
    { "get_correction", VIEW, ON_HF },
    { "list_memories", VIEW, ON_HF },
    { "get_memory", VIEW, WITH("'number':1") },
    { "preview_memory_import", VIEW, WITH("'csv':'x'") },
    { "export_memories", VIEW, ON_HF },
    { "list_lock_outs", VIEW, ON_HF },
    { "get_scan_log", VIEW, ON_HF },
    { "get_pattern", VIEW, ON_HF },
    { "preview_pattern", VIEW, ON_HF },
    { "export_pattern", VIEW, ON_HF },
    { "get_lines", VIEW, ON_HF },
    { "start_trace", VIEW, ON_HF },
    { "stop_trace", VIEW, ON_HF },
    { "get_trace", VIEW, ON_HF },

    { "set_freq", TUNE, WITH("'hz':14074000") },
    { "set_mode", TUNE, WITH("'mode':'USB'") },
    { "set_vfo", TUNE, WITH("'vfo':'A'") },
    { "set_split", TUNE, WITH("'on':false") },
    { "set_rit", TUNE, WITH("'on':false") },
    { "set_xit", TUNE, WITH("'on':false") },
    { "set_shift", TUNE, WITH("'shift':'none'") },
    { "set_step", TUNE, WITH("'hz':100") },
    { "step", TUNE, WITH("'steps':1") },
    { "set_band", TUNE, WITH("'band':'20m'") },
    { "set_cb_channel", TUNE, WITH("'channel':9") },
    { "copy_vfo", TUNE, ON_HF },
    { "swap_vfos", TUNE, ON_HF },
    { "set_lock", TUNE, WITH("'on':false") },
    { "recall_memory", TUNE, WITH("'number':1") },
    { "store_memory", TUNE, WITH("'number':1") },
    { "edit_memory", TUNE, WITH("'number':1,'name':'x'") },
    { "delete_memory", TUNE, WITH("'number':1") },
    { "swap_memory", TUNE, WITH("'number':1") },
    { "swap_memories", TUNE, WITH("'number':1,'other':2") },
    { "import_memories", TUNE, WITH("'csv':'x'") },
    { "start_scan", TUNE, WITH("'channels':[7030000,7040000]") },
    { "stop_scan", TUNE, ON_HF },
    { "skip_channel", TUNE, ON_HF },
    { "lock_out", TUNE, WITH("'hz':7030000") },
    { "clear_lock_out", TUNE, ON_HF },

    { "set_ptt", TRANSMIT, WITH("'on':true") },
    { "send_morse", TRANSMIT, WITH("'text':'E'") },
    { "set_morse_speed", TRANSMIT, WITH("'wpm':20") },
    { "set_key", TRANSMIT, WITH("'on':true") },
    { "start_pattern", TRANSMIT, WITH("'script':'x'") },
    { "start_beacon", TRANSMIT, WITH("'mode':'qrss','text':'E'") },
    { "start_wspr", TRANSMIT, WITH("'call':'N0CALL','locator':'AA00','dbm':10") },

    { "set_ptt", STOP, WITH("'on':false") },
    { "stop", STOP, ON_HF },
    { "stop", STOP | OTHER_RADIO, "" },
    { "stop_morse", STOP, ON_HF },
    { "wait_morse", STOP, ON_HF },

    { "relay_rigctld", TUNE, WITH("'program':1,'command':'set_freq','args':['14074000']") },
    { "relay_rigctld", TRANSMIT, WITH("'program':1,'command':'set_ptt','args':['1']") },
    { "relay_rigctld", STOP, WITH("'program':1,'command':'set_ptt','args':['0']") },
    { "relay_rigctld", VIEW, WITH("'program':1,'command':'AOS'") },
    { "end_relay", ANY_RIGHT, "'program':1" },

    { "run_function", TUNE | OTHER_RADIO, ON_RB ",'name':'set_word','args':{'word':'2ABB5040'}" },
    { "run_function", ADMIN | OTHER_RADIO, ON_RB ",'name':'store_default'" },
    { "set_correction", ADMIN, WITH("'hz':10") },
    { "clear_correction", ADMIN, ON_HF },
    { "set_line", ADMIN, WITH("'name':'x','on':true") },
    { "create_token", ADMIN, "'name':'x','rights':'view'" },
    { "list_tokens", ADMIN, "" },
    { "revoke_token", ADMIN, "'name':'x'" },
};

/* A read, or a verb that shackd lacks, needs no row: it takes view. */
static const struct row verbs[] = {
    { "quit", ANYBODY, "" },

    /* These touch only the client's own connection. */
    { "set_vfo", VIEW, "VFOA" },
    { "set_vfo_opt", VIEW, "0" },
    { "set_powerstat", VIEW, "1" },
    { "client_version", VIEW, "x" },
    { "AOS", VIEW, "" },
    { "LOS", VIEW, "" },

    { "set_freq", TUNE, "14074000" },
    { "set_mode", TUNE, "USB 0" },
    { "set_split_vfo", TUNE, "0 VFOA" },
    { "set_split_freq", TUNE, "14075000" },
    { "set_split_mode", TUNE, "USB 0" },
    { "set_split_freq_mode", TUNE, "14075000 USB 0" },
    { "set_rit", TUNE, "0" },
    { "set_xit", TUNE, "0" },
    { "set_ts", TUNE, "100" },
    { "set_rptr_shift", TUNE, "0" },
    { "set_rptr_offs", TUNE, "100000" },
    { "set_mem", TUNE, "1" },
    { "set_func", TUNE, "LOCK 0" },
    { "set_lock_mode", TUNE, "0" },
    { "vfo_op", TUNE, "CPY" },
    { "scan", TUNE, "STOP 0" },

    { "set_ptt", TRANSMIT, "1" },
    { "send_morse", TRANSMIT, "E" },
    { "set_level", TRANSMIT, "KEYSPD 20" },

    { "set_ptt", STOP, "0" },
    { "stop_morse", STOP, "" },
    { "wait_morse", STOP, "" },
};
// clang-format on

typedef bool attempt(struct guarded *guarded, const char *address, const struct row *row);

static bool method_is_denied(struct guarded *guarded, const char *address, const struct row *row)
{
    struct peer *peer = json_from(guarded, address, true);
    const cJSON *reply = peer_reply(peer, peer_start(peer, row->name, row->arguments));
    bool denied =
        json_at(reply, "error") && strcmp(json_text_at(reply, "error.data.reason"), "denied") == 0;

    peer_kill(peer);
    return denied;
}

static bool verb_is_denied(struct guarded *guarded, const char *address, const struct row *row)
{
    struct peer *peer = rigctld_from(guarded, address);
    char line[96];

    string_format(line, sizeof line, "\\%s %s\n", row->name, row->arguments);

    bool denied = strcmp(peer_ask(peer, line, 1), "RPRT -9\n") == 0;
    peer_kill(peer);
    return denied;
}

static void try_row(struct guarded *guarded, const struct row *row, attempt *is_denied)
{
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        bool allowed = row->allowed & (1U << i);

        if (is_denied(guarded, addresses[i], row) == allowed)
            fail_msg("%s %s was %s for %s", row->name, row->arguments,
                     allowed ? "denied" : "not denied", addresses[i]);
        if (allowed && !(row->allowed & VIEWER))
            shack_call(guarded->shack, "stop", "");
    }
}

static size_t try_rows(struct guarded *guarded, const char *name, const struct row *rows,
                       size_t count, attempt *is_denied)
{
    size_t tried = 0;

    for (size_t i = 0; i < count; i++) {
        if (strcmp(rows[i].name, name) == 0) {
            try_row(guarded, &rows[i], is_denied);
            tried++;
        }
    }
    return tried;
}

TEST(every_method_needs_its_right)
{
    struct guarded guarded = guarded_create(RULES);
    size_t tried = 0;

    for (size_t i = 0; method_at(i); i++) {
        const char *name = method_at(i)->name;
        size_t rows = try_rows(&guarded, name, methods, COUNT_OF(methods), method_is_denied);

        if (rows == 0)
            fail_msg("%s has no row here: say who may use it", name);
        tried += rows;
    }
    assert_int_equal(tried, COUNT_OF(methods));
    guarded_destroy(&guarded);
}

static void try_verb(struct guarded *guarded, const struct verb *verb)
{
    static const char *const arguments[] = { "", "1", "1 1", "1 1 USB" };

    if (try_rows(guarded, verb->name, verbs, COUNT_OF(verbs), verb_is_denied) > 0)
        return;
    if (verb->run && !(verb->flags & VERB_READS))
        fail_msg("%s has no row here: say who may use it", verb->name);
    try_row(guarded, &(struct row){ verb->name, VIEW, arguments[verb->arg_count] }, verb_is_denied);
}

TEST(every_rigctld_verb_needs_its_right)
{
    static const char *const without_code[] = {
        "AOS",      "LOS",      "get_conf",       "set_conf",
        "get_gpio", "set_gpio", "stop_voice_mem", "hamlib_version"
    };
    struct guarded guarded = guarded_create(RULES);

    shack_call(guarded.shack, "store_memory", WITH("'number':1"));
    for (int code = 1; code <= UINT8_MAX; code++) {
        if (rigctld_verb_coded((unsigned char)code))
            try_verb(&guarded, rigctld_verb_coded((unsigned char)code));
    }
    for (size_t i = 0; i < COUNT_OF(without_code); i++)
        try_verb(&guarded, rigctld_verb_named(without_code[i], strlen(without_code[i])));
    guarded_destroy(&guarded);
}

TEST(a_viewers_choice_of_vfo_never_reaches_the_radio)
{
    struct guarded guarded = guarded_create(RULES);
    struct peer *viewer = rigctld_from(&guarded, "192.0.2.2");

    assert_string_equal(peer_ask(viewer, "V VFOB\nT 1\n", 2), "RPRT 0\nRPRT -9\n");
    shack_run(guarded.shack, 2 * SECONDS);
    assert_string_equal(json_text_at(shack_state(guarded.shack, "hf"), "vfo"), "A");
    guarded_destroy(&guarded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_needs_its_right),
        cmocka_unit_test(every_rigctld_verb_needs_its_right),
        cmocka_unit_test(a_viewers_choice_of_vfo_never_reaches_the_radio),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

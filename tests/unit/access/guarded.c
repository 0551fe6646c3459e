#include "tests/unit/access/guarded.h"

#define RADIOS                                                                           \
    "[radio hf]\nmodel = ft757gx\ncat = kenwood\nsimulate = yes\non_disconnect = hold\n" \
    "key_line = dtr\n"                                                                   \
    "[radio rb]\nmodel = fe5680a\nsimulate = yes\n"

static struct text with_radios(const char *rules)
{
    struct text text = { 0 };

    text_printf(&text, "%s%s", RADIOS, rules);
    return text;
}

static void open_access(struct guarded *guarded)
{
    guarded->access = access_create(&guarded->shack->clock, &guarded->shack->disk->disk);
    access_configure(guarded->access, guarded->shack->config);
    guarded->owner = json_from(guarded, "127.0.0.1", false);
}

static void close_access(struct guarded *guarded)
{
    for (struct peer *each = guarded->shack->peers; each; each = each->next) {
        if (each != guarded->shack->own)
            peer_kill(each);
    }
    access_destroy(guarded->access);
    shack_run(guarded->shack, SECONDS);
}

struct guarded guarded_create(const char *rules)
{
    struct text text = with_radios(rules);
    struct guarded guarded = { .shack = shack_create(text.data) };

    open_access(&guarded);
    text_free(&text);
    return guarded;
}

void guarded_destroy(struct guarded *guarded)
{
    close_access(guarded);
    shack_destroy(guarded->shack);
}

void guarded_reload(struct guarded *guarded, const char *rules)
{
    struct text text = with_radios(rules);
    struct text error = { 0 };
    struct config *config = config_parse("test.conf", text.data, text.length, &error);

    if (!config)
        fail_msg("%s", text_string(&error));
    access_configure(guarded->access, config);
    config_destroy(config);
    text_free(&text);
}

void guarded_restart(struct guarded *guarded)
{
    close_access(guarded);
    open_access(guarded);
}

struct peer *json_from(struct guarded *guarded, const char *address, bool encrypted)
{
    struct peer *peer = peer_json(guarded->shack);

    access_admit(guarded->access, peer->session, &(struct caller){ address, encrypted });
    return peer;
}

struct peer *rigctld_from(struct guarded *guarded, const char *address)
{
    struct peer *peer = peer_rigctld(guarded->shack, "hf");

    access_admit(guarded->access, peer->session, &(struct caller){ address, false });
    return peer;
}

void key_hf(struct guarded *guarded, struct peer *peer)
{
    shack_call(guarded->shack, "set_freq", ON_HF ",'hz':14074000");
    peer_call(peer, "set_ptt", ON_HF ",'on':true");
}

bool hf_transmits(struct guarded *guarded)
{
    shack_run(guarded->shack, 300 * MILLISECONDS);
    return shack_radio(guarded->shack, "hf").transmitting;
}

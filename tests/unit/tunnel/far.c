#include "tests/unit/tunnel/far.h"

#define TICK (2 * MILLISECONDS)

struct packet {
    struct packet *next;
    nanos arrives;
    struct text line;
};

static void post(struct far *far, struct packet **queue, const char *line, size_t length)
{
    while (*queue)
        queue = &(*queue)->next;
    *queue = must_alloc(sizeof **queue);
    (*queue)->arrives = far->cut ? NEVER : shack_now(far->shack) + far->delay;
    text_add_bytes(&(*queue)->line, line, length);
}

static void drop_first(struct packet **queue)
{
    struct packet *packet = *queue;

    *queue = packet->next;
    text_free(&packet->line);
    free(packet);
}

static void on_send(void *context, const char *line)
{
    struct far *far = context;

    text_printf(&far->sent, "%s\n", line);
    post(far, &far->outward, line, strlen(line));
}

static void on_say(void *context, const char *line)
{
    text_printf(&((struct far *)context)->said, "%s\n", line);
}

/* The station is not told, as it would not be across a dead network. */
static void forget_connection(struct far *far)
{
    while (far->outward)
        drop_first(&far->outward);
    while (far->inward)
        drop_first(&far->inward);
    far->peer = NULL;
}

static void carry(struct far *far, nanos now)
{
    struct text *received = &far->peer->received;

    for (; far->outward && far->outward->arrives <= now; drop_first(&far->outward)) {
        text_add_char(&far->outward->line, '\n');
        peer_send(far->peer, far->outward->line.data);
    }
    while (received->length > 0) {
        size_t length = strcspn(received->data, "\n");

        post(far, &far->inward, received->data, length);
        text_drop_front(received, length + 1);
    }
    for (; far->inward && far->inward->arrives <= now; drop_first(&far->inward))
        tunnel_hear(far->tunnel, &far->inward->line, now);
}

static void turn(struct far *far)
{
    nanos now = shack_now(far->shack);

    if (tunnel_link_is_dead(far->tunnel, now)) {
        forget_connection(far);
        tunnel_link_down(far->tunnel, now);
    }
    if (!far->peer && !far->cut) {
        far->peer = peer_json(far->shack);
        access_admit(far->access, far->peer->session, &(struct caller){ "192.0.2.1", true });
        tunnel_link_up(far->tunnel, now);
    }
    if (far->peer)
        carry(far, now);
    while (tunnel_run(far->tunnel, now) <= now)
        continue;
}

void far_run(struct far *far, nanos duration)
{
    turn(far);
    for (nanos passed = 0; passed < duration; passed += TICK) {
        shack_run(far->shack, TICK);
        turn(far);
    }
}

struct far *far_create(const char *config, const char *rights)
{
    struct far *far = must_alloc(sizeof *far);
    struct text text = { 0 };

    text_printf(&text, "[access far]\nfrom = 192.0.2.1\nrights = %s\n", rights);
    text_printf(&text, "[radio test]\nsimulate = yes\n%s", config);
    far->shack = shack_create(text.data);
    far->access = access_create(&far->shack->clock, NULL);
    access_configure(far->access, far->shack->config);
    far->tunnel = tunnel_create(&(struct tunnel_host){ on_send, on_say, far }, 60 * SECONDS);
    far->radio = tunnel_add_radio(far->tunnel, "test");
    far->delay = 150 * MILLISECONDS;
    far_run(far, SECONDS);
    assert_true(tunnel_is_ready(far->tunnel));
    text_free(&text);
    return far;
}

void far_destroy(struct far *far)
{
    for (size_t i = 0; i < FAR_PROGRAMS_MAX; i++) {
        if (far->programs[i])
            program_destroy(far->programs[i]);
    }
    tunnel_destroy(far->tunnel);
    forget_connection(far);
    for (struct peer *each = far->shack->peers; each; each = each->next) {
        if (each != far->shack->own)
            peer_kill(each);
    }
    access_destroy(far->access);
    shack_destroy(far->shack);
    text_free(&far->sent);
    text_free(&far->said);
    text_free(&far->answer);
    free(far);
}

struct program *far_program(struct far *far)
{
    size_t i = 0;

    while (far->programs[i])
        i++;
    return far->programs[i] = program_create(far->radio);
}

void far_kill(struct far *far, struct program *program)
{
    for (size_t i = 0; i < FAR_PROGRAMS_MAX; i++) {
        if (far->programs[i] == program)
            far->programs[i] = NULL;
    }
    program_destroy(program);
}

static int count_lines(const struct text *text)
{
    int count = 0;

    for (size_t i = 0; i < text->length; i++)
        count += text->data[i] == '\n';
    return count;
}

const char *far_ask(struct far *far, struct program *program, const char *text, int lines)
{
    struct text *output = program_output(program);
    nanos give_up = shack_now(far->shack) + 20 * SECONDS;

    program_feed(program, text, strlen(text));
    for (far_run(far, 0); count_lines(output) < lines; far_run(far, TICK)) {
        if (shack_now(far->shack) > give_up)
            fail_msg("\"%s\" got only \"%s\"", text, text_string(output));
    }
    text_clear(&far->answer);
    text_add(&far->answer, text_string(output));
    text_clear(output);
    return text_string(&far->answer);
}

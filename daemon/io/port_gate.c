#include "daemon/io/port_gate.h"

#include <stdlib.h>

#define PAUSE_FIRST (250 * MILLISECONDS)
#define PAUSE_LONG (60 * SECONDS)
/* A port that has been open for so long has worked. */
#define PROOF (2 * SECONDS)

struct search {
    struct stat node;
    char holder[LOCK_HOLDER_SIZE];
};

static void find_holder(const struct stat *node, char holder[LOCK_HOLDER_SIZE])
{
    if (!lock_holder_find(node, holder))
        holder[0] = '\0';
}

static void search_off_loop(void *data, const struct errand *errand UNUSED)
{
    struct search *search = data;

    find_holder(&search->node, search->holder);
}

static void on_searched(void *context, void *data)
{
    struct port_gate *gate = context;

    gate->search = NULL;
    gate->searched = true;
    string_copy(gate->holder, sizeof gate->holder, ((const struct search *)data)->holder);
}

/* Reading the kernel's list of locks takes milliseconds, and a refusal can last for months. So only
 * the first search is made on the loop. */
void port_gate_note_refusal(struct port_gate *gate, const struct outcome *why)
{
    static const struct errand_kind kind = { search_off_loop, on_searched, free, .awaited = false };

    gate->why = *why;
    if (!S_ISCHR(gate->node.st_mode))
        return;
    struct search *search = must_alloc(sizeof *search);

    search->node = gate->node;
    gate->search = errand_start(gate->loop, &kind, search, gate);
}

void port_gate_note_open(struct port_gate *gate)
{
    gate->proven_at = clock_now(gate->clock) + PROOF;
}

void port_gate_note_failure(struct port_gate *gate, const struct outcome *why)
{
    nanos now = clock_now(gate->clock);

    if (now < gate->retry_at)
        return; /* more news of the same failure */
    if (now >= gate->proven_at)
        gate->pause = PAUSE_FIRST;
    else if (gate->pause < PAUSE_LONG)
        gate->pause = 4 * gate->pause + PAUSE_FIRST;
    gate->why = *why;
    gate->retry_at = now + gate->pause;
}

void port_gate_stop(struct port_gate *gate)
{
    if (gate->search)
        errand_abandon(gate->search);
    gate->search = NULL;
    gate->searched = false;
}

static bool is_same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

static void follow_node(struct port_gate *gate)
{
    struct stat node;

    if (stat(gate->path, &node) < 0)
        node = (struct stat){ 0 };
    if (is_same_node(&node, &gate->node))
        return;
    port_gate_stop(gate);
    gate->node = node;
    gate->pause = gate->retry_at = 0;
}

bool port_gate_allows(struct port_gate *gate, struct outcome *why)
{
    follow_node(gate);
    if (gate->search || clock_now(gate->clock) < gate->retry_at) {
        *why = gate->why;
        return false;
    }
    gate->proven_at = NEVER;
    if (!S_ISCHR(gate->node.st_mode))
        return true; /* the attempt says what is wrong */
    if (!gate->searched)
        find_holder(&gate->node, gate->holder);
    gate->searched = false;
    if (!gate->holder[0])
        return true;
    outcome_set(why, REASON_OFFLINE,
                "cannot open %s: it is in use by %s; stop that, or choose another device",
                gate->path, gate->holder);
    port_gate_note_refusal(gate, why);
    return false;
}

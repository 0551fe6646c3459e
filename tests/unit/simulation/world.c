#include "tests/unit/simulation/world.h"

#include <stdio.h>

#include "daemon/io/log.h"
#include "tests/unit/support/check.h"

#define ACTIONS 150
#define LONGEST_PAUSE (2 * SECONDS)
#define TIME_TO_ANSWER (300 * SECONDS) /* for a full queue that waits for time-outs */
#define TIME_TO_SETTLE (3 * SECONDS)

static struct clock *traced_clock;

static void trace(enum log_level level UNUSED, const char *message)
{
    nanos now = traced_clock ? clock_now(traced_clock) : 0;

    fprintf(stderr, "%11.6f %s\n", (double)now / (double)SECONDS, message);
}

static void stay_quiet(enum log_level level UNUSED, const char *message UNUSED)
{
}

nanos world_now(const struct world *world)
{
    return shack_now(world->shack);
}

/* The first radio gets half of all attention, so that users collide on it. */
struct subject *world_any_subject(struct world *world)
{
    bool favourite = dice_one_in(&world->dice, 2);

    return &world->subjects[favourite ? 0 : dice_roll(&world->dice, world->subject_count)];
}

struct text subject_expand(struct subject *subject, const char *template)
{
    struct text text = { 0 };

    text_add(&text, template);
    fill_in(&text, "$RADIO", subject->kind->name);
    fill_in(&text, "$HZ", subject->kind->hz);
    fill_in(&text, "$DIAL", subject->kind->dial);
    dice_choose(&subject->world->dice, &text);
    return text;
}

/* Every kind once, starting with any. */
static void build_shack(struct world *world)
{
    struct text file = { 0 };
    size_t count = 1;

    while (radio_kinds[count].name)
        count++;
    size_t first = dice_roll(&world->dice, count);
    for (size_t i = 0; i < count; i++) {
        const struct radio_kind *kind = &radio_kinds[(first + i) % count];

        world->subjects[i].kind = kind;
        text_printf(&file, "[radio %s]\n%s%s", kind->name, kind->keys,
                    kind->bit == FE5680 ? "simulate = yes\n" : common_keys);
    }
    dice_choose(&world->dice, &file);
    if (log_wants(LOG_INFO))
        fputs(file.data, stderr);
    world->subject_count = count;
    world->shack = shack_create(file.data);
    text_free(&file);
}

static struct world *create(unsigned seed, struct tally *tally)
{
    struct world *world = must_alloc(sizeof *world);

    world->dice.state = seed;
    world->tally = tally;
    log_set_sink(log_wants(LOG_INFO) ? trace : stay_quiet);
    build_shack(world);
    traced_clock = &world->shack->clock;
    for (size_t i = 0; i < world->subject_count; i++) {
        struct subject *subject = &world->subjects[i];

        subject->world = world;
        subject->config = &world->shack->config->radios[i];
        subject->radio = station_radios(world->shack->station)[i];
        subject->wire = world->shack->wires[i];
        timer_init(&subject->repair, &world->shack->clock, fault_repair, subject);
        radio_view(subject->radio, NULL, &subject->said);
    }
    world->user_count = 2 + dice_roll(&world->dice, USERS_MAX - 1);
    for (size_t i = 0; i < world->user_count; i++)
        world->users[i].world = world;
    world->observer.changed = rules_note_state;
    station_observe(world->shack->station, &world->observer);
    return world;
}

static void destroy(struct world *world, bool had_faults)
{
    for (size_t i = 0; i < world->user_count; i++)
        user_release(&world->users[i]);
    station_unobserve(world->shack->station, &world->observer);
    (had_faults ? shack_abandon : shack_destroy)(world->shack);
    traced_clock = NULL;
    free(world);
}

static void run(struct world *world, nanos duration)
{
    struct clock *clock = &world->shack->clock;
    nanos end = clock_now(clock) + duration;

    rules_check_step(world);
    while (clock_next_due(clock) <= end) {
        clock_step(clock);
        rules_check_step(world);
    }
    clock_run_until(clock, end);
}

static bool is_recovering(const struct world *world)
{
    for (size_t i = 0; i < world->subject_count; i++) {
        if (world->subjects[i].fault || world_now(world) < world->subjects[i].trusted_from)
            return true;
    }
    return false;
}

static bool owes_replies(const struct world *world)
{
    for (size_t i = 0; i < world->user_count; i++) {
        if (world->users[i].owed_count > 0)
            return true;
    }
    return false;
}

static bool has_work(const struct world *world)
{
    for (size_t i = 0; i < world->subject_count; i++) {
        if (!radio_is_at_rest(world->subjects[i].radio))
            return true;
    }
    return false;
}

static void run_while(struct world *world, bool (*condition)(const struct world *world))
{
    nanos limit = world_now(world) + TIME_TO_ANSWER;

    while (condition(world) && world_now(world) < limit)
        run(world, 100 * MILLISECONDS);
}

static void wind_down(struct world *world)
{
    log_info("the users and the faults end");
    for (size_t i = 0; i < world->user_count; i++)
        user_resume_reading(&world->users[i]);
    run_while(world, is_recovering);
    run_while(world, owes_replies);
    log_info("all radios are stopped");
    peer_start(world->shack->own, "stop", "");
    run_while(world, has_work);
    run(world, TIME_TO_SETTLE);
    run_while(world, has_work);
}

void world_play(unsigned seed, bool with_faults, struct tally *tally)
{
    struct world *world = create(seed, tally);
    struct dice *dice = &world->dice;
    unsigned fault_odds = 5 + dice_roll(dice, 40);

    for (int action = 0; action < ACTIONS; action++) {
        if (with_faults && dice_one_in(dice, fault_odds))
            fault_strike(world_any_subject(world));
        else
            user_act(&world->users[dice_roll(dice, world->user_count)]);
        /* Two things may happen in one turn of the loop. */
        if (dice_one_in(dice, 8))
            rules_check_step(world);
        else
            run(world, dice_duration(dice, LONGEST_PAUSE));
    }
    wind_down(world);
    rules_check_at_rest(world, with_faults);
    destroy(world, with_faults);
}

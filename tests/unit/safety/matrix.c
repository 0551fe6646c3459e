#include "tests/unit/safety/matrix.h"

#include "daemon/io/log.h"

#define FT757(keys)                                               \
    {                                                             \
        "model = ft757gx\nkey_line = GPIO4\n" keys "\n", 14030000 \
    }
#define BY_EACH_LINE(cat) FT757(cat "ptt = rts"), FT757(cat "ptt = dtr"), FT757(cat "ptt = gpio")

const struct rig_kind transmitters[] = {
    BY_EACH_LINE("cat = yaesu\n"),
    BY_EACH_LINE("cat = ftplus\n"),
    BY_EACH_LINE("cat = kenwood\n"),
    FT757("cat = kenwood\nptt = cat\nfirmware = 1.3"),
    FT757("cat = kenwood\nptt = cat\nfirmware = 1.6"),
    FT757("cat = yaesu\nptt = none"), /* the key works its break-in */
    { "model = ic255a\n", 145500000 },
    { "model = fs5000\n", 7030000 },
    { 0 },
};

static const char *const activity_names[] = { "keyed", "sending Morse", "with the key down",
                                              "tuning the aerial", "changing over" };

/* The FT-757GX's simulator has no key socket, so the line itself is read. */
static bool is_key_down(struct shack *shack)
{
    struct wire *wire = shack_wire(shack, NULL);

    return wire->ops->read_lines(wire) & LINE_KEY;
}

bool is_radiating(struct shack *shack)
{
    return shack_radio(shack, NULL).transmitting || is_key_down(shack);
}

void expect_receive(struct scene *scene, nanos limit)
{
    struct shack *shack = scene->shack;

    shack_run(shack, limit);
    for (int i = 0; i < 80; i++, shack_run(shack, 50 * MILLISECONDS))
        assert_false(is_radiating(shack));
}

static bool can_play(const struct caps *caps, enum activity activity)
{
    if (activity == MORSE || activity == KEY_DOWN)
        return caps->has_key_line;
    if (activity == TUNING_AERIAL)
        return caps_find_function(caps, "tune_aerial");
    return caps->ptt != PTT_NONE;
}

static void begin(struct scene *scene)
{
    struct shack *shack = scene->shack;

    scene->began = shack_now(shack);
    if (scene->activity == MORSE)
        peer_call(scene->owner, "send_morse", "'text':'00000 00000 00000 00000','wpm':10");
    else if (scene->activity == TUNING_AERIAL)
        peer_start(scene->owner, "run_function", "'name':'tune_aerial'");
    else if (scene->activity == CHANGING_OVER)
        peer_start(scene->owner, "set_ptt", "'on':true");
    else if (scene->caps->ptt != PTT_NONE)
        peer_call(scene->owner, "set_ptt", "'on':true");
    if (scene->activity == KEY_DOWN)
        peer_call(scene->owner, "set_key", "'on':true");

    if (scene->activity == CHANGING_OVER)
        assert_string_equal(json_text_at(shack_state(shack, NULL), "tx.state"), "changing_over");
    else if (scene->activity == KEYED)
        shack_await(shack, SECONDS, is_radiating(shack));
    else
        shack_await(shack, 5 * SECONDS, is_key_down(shack));
    if (scene->activity != CHANGING_OVER)
        shack_run(shack, 20 * MILLISECONDS);
}

static void stay_quiet(enum log_level level UNUSED, const char *message UNUSED)
{
}

static char playing[200];

int name_failed_scene(void **state UNUSED)
{
    if (playing[0])
        print_error("The scene that failed: %s\n", playing);
    playing[0] = '\0';
    return 0;
}

static void play_scene(const struct rig_kind *kind, enum activity activity,
                       void (*play)(struct scene *scene))
{
    char text[200];

    string_format(text, sizeof text, "%stx_timeout = %d", kind->keys, (int)(TX_TIMEOUT / SECONDS));
    struct shack *shack = shack_create(text);
    struct scene scene = { shack, &shack->config->radios[0].caps, peer_json(shack), activity, 0 };

    if (can_play(scene.caps, activity)) {
        string_format(text, sizeof text, "'hz':%d", kind->hz);
        shack_call(shack, "set_freq", text);
        if (activity == TUNING_AERIAL) /* so that it goes on and on */
            shack_control(shack, NULL, "tuner off");
        begin(&scene);
        play(&scene);
    }
    shack_abandon(shack);
}

void for_each_scene(void (*play)(struct scene *scene))
{
    log_set_sink(stay_quiet);
    for (const struct rig_kind *kind = transmitters; kind->keys; kind++) {
        for (enum activity activity = 0; activity < ACTIVITIES; activity++) {
            string_format(playing, sizeof playing, "%s\n%s", activity_names[activity], kind->keys);
            play_scene(kind, activity, play);
        }
    }
    playing[0] = '\0';
}

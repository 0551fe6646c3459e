/* What radios send. A driver works its simulator while the input adds bytes and line changes of its
 * own, cuts the true replies off, and starts jobs. Every job must still end. */
#include "tests/fuzz/target.h"
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

/* The simulator's wire, with the events that it was opened with laid bare. */
static struct {
    const struct wire_ops *real;
    struct wire_ops ops;
    const struct wire_events *events;
    void *context;
} tap;

static void open_tapped(struct wire *wire, const struct wire_events *events, void *context)
{
    tap.events = events;
    tap.context = context;
    tap.real->open(wire, events, context);
}

static void ignore_change(void *context UNUSED)
{
}

static void ignore_outcome(void *context UNUSED, const struct outcome *outcome UNUSED)
{
}

static struct bench *tapped_bench(const char *keys)
{
    static const struct rig_events events = { ignore_change, ignore_outcome, ignore_outcome };
    struct bench *bench = must_alloc(sizeof *bench);

    bench->config = simulated_config(keys);
    const struct radio_config *radio = &bench->config->radios[0];

    bench->wire = sim_wire_create(&bench->clock, radio->name, &radio->wiring, radio->model,
                                  radio->sim_settings);
    tap.real = bench->wire->ops;
    tap.ops = *tap.real;
    tap.ops.open = open_tapped;
    bench->wire->ops = &tap.ops;
    bench->rig = rig_create(&bench->clock, radio, bench->wire, &events, bench);
    bench->facts = rig_facts(bench->rig);
    return bench;
}

static void start_job(struct bench *bench, unsigned choice)
{
    const struct caps *caps = &bench->config->radios[0].caps;
    struct job job = { .kind = JOB_TUNE, .freq = caps->start_freq + (choice >> 2) * caps->step };

    if (choice % 4 == 1)
        job.kind = JOB_UNKEY;
    else if (choice % 4 == 2 && caps->ptt != PTT_NONE)
        job.kind = JOB_KEY;
    if (job.kind == JOB_UNKEY)
        rig_drop_keys(bench->rig);
    if (!rig_is_busy(bench->rig))
        rig_start(bench->rig, &job);
}

/* Each step is a byte: two bits say what to do, and six give a count or a choice. */
static void run_radio(const struct text *input, const void *keys)
{
    struct bench *bench = tapped_bench(keys);
    const struct wiring *wiring = &bench->config->radios[0].wiring;
    const uint8_t *at = (const uint8_t *)input->data, *end = at + input->length;

    while (at < end) {
        unsigned action = *at >> 6, number = *at & 63U;

        at++;
        size_t count = MIN(number, (size_t)(end - at));

        if (action == 0 && !bench->config->radios[0].model->driver->events.bytes) {
            tap.events->lines(tap.context,
                              (line_mask)(number * 0x1041041U) & wiring->wired & ~wiring->outputs);
        } else if (action == 0) {
            tap.events->bytes(tap.context, at, count);
            at += count;
        } else if (action == 1) {
            bench_run(bench, number * number * MILLISECONDS / 4);
        } else if (action == 2) {
            start_job(bench, number);
        } else {
            bench_control(bench, number % 2 ? "cable on" : "cable off");
        }
    }
    bench_finish(bench);
    bench_destroy(bench);
}

const struct fuzz_target radio_targets[] = {
    { "fe5680a", run_radio, "model = fe5680a" },
    { "fs5000", run_radio, "model = fs5000" },
    { "ft757gx_ftplus", run_radio, "model = ft757gx\ncat = ftplus" },
    { "ft757gx_kenwood", run_radio, "model = ft757gx\ncat = kenwood" },
    { "ic255a", run_radio, "model = ic255a" },
    { "rigctld_radio", run_radio, "model = rigctld" },
    { 0 },
};

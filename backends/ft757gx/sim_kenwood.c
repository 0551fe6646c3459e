/* The simulated FTPLUS's Kenwood commands, as the firmware runs them and not as its manual says. */
#include <inttypes.h>
#include <string.h>

#include "backends/ft757gx/options.h"
#include "backends/ft757gx/sim.h"

#define AUTO_INFO_PERIOD (2 * SECONDS)
#define EEPROM_SIZE 256

#define ARGUMENT(sim) ((sim)->cpu.buffer[2])

/* 1.6 leaves gaps between its bytes. Here they all come first, and the reply ends as late. */
static void reply_after(struct sim *sim, nanos extra, const char *text)
{
    nanos gaps = serial_time(ft757_serial(sim->cpu.baud), strlen(text)) / 8;

    sim_reply(sim, extra + (sim_is(sim, CPU_1_6) ? gaps : MILLISECONDS), text, strlen(text));
}

/* The command's own name, then one byte. */
static void reply_byte(struct sim *sim, int byte)
{
    const uint8_t *name = sim->cpu.buffer;

    reply_after(sim, 0, (char[]){ (char)name[0], (char)name[1], (char)byte, ';', '\0' });
}

static void forbid(struct sim *sim)
{
    sim_violation(sim, "%c%c is a command that must not be sent in this form", sim->cpu.buffer[0],
                  sim->cpu.buffer[1]);
}

/* Status */

static void read_status(struct sim *sim)
{
    const struct sim_cpu_state *cpu = &sim->cpu;
    bool shows_vfo_a = sim_is(sim, CPU_1_6) && !cpu->recalling;
    int vfo = sim_vfo_in_use(sim);
    char text[48];

    string_format(text, sizeof text, "IF%011" PRId32 "0000000000000%02d%d1%d0%d0000;",
                  shows_vfo_a ? cpu->vfo[0] : sim_tuned(sim), cpu->channel, sim->transmitting, vfo,
                  vfo);
    text[29] = (char)cpu->mode;
    if (cpu->corruption) {
        memset(text + 24, cpu->corruption, 2);
        memset(text + 33, cpu->corruption, 5);
    }
    if (cpu->mode == ';')
        text[30] = '\0';
    reply_after(sim, 0, text);
}

void sim_send_auto_info(struct sim *sim)
{
    nanos busy_for = sim->cpu.busy_until - port_now(sim->port);

    if (busy_for > 0) {
        sim_after(sim, TIMER_AUTO_INFO, busy_for);
        return;
    }
    read_status(sim);
    sim->cpu.busy_unasked = true;
    sim_after(sim, TIMER_AUTO_INFO, AUTO_INFO_PERIOD);
}

static void set_auto_info(struct sim *sim)
{
    sim->cpu.due[TIMER_AUTO_INFO] = NEVER;
    if (ARGUMENT(sim) == '1')
        sim_after(sim, TIMER_AUTO_INFO, AUTO_INFO_PERIOD);
}

/* Frequency */

static int named_vfo(const struct sim *sim)
{
    return sim->cpu.buffer[1] == 'B';
}

static void reply_freq(struct sim *sim, nanos extra)
{
    int vfo = named_vfo(sim);
    int32_t hz = sim->eeprom.vfo[vfo];
    char text[24];

    if (sim_is(sim, CPU_1_6))
        hz = vfo ? sim->cpu.vfo[1] : sim_tuned(sim);
    string_format(text, sizeof text, "F%c%011" PRId32 ";", 'A' + vfo, hz);
    reply_after(sim, extra, text);
}

static void read_freq(struct sim *sim)
{
    reply_freq(sim, 0);
}

/* Only the places from 10 MHz to 10 Hz count, and any byte is taken for a digit. */
static int32_t take_freq(struct sim *sim)
{
    int64_t tens = 0;

    for (size_t column = 5; column <= 11; column++)
        tens = tens * 10 + (uint8_t)(sim->cpu.buffer[column] - '0');
    int32_t hz = tens > INT32_MAX / 10 ? INT32_MAX : (int32_t)tens * 10;
    sim_note_cat_tuning(sim, hz);
    return hz;
}

static void set_active_freq(struct sim *sim)
{
    int32_t asked = take_freq(sim);
    int32_t hz = asked < 500000 ? 500000 : asked > 31999900 ? 31999900 : asked;
    int32_t *stored = &sim->eeprom.vfo[sim->cpu.active];
    bool changed = *stored != hz;

    sim_tune(sim, hz);
    if (changed) {
        *stored = sim->eeprom.tuned = hz;
        sim->eeprom_writes += 8;
    }
    reply_freq(sim, changed ? 33 * MILLISECONDS : 0);
}

static void set_named_freq(struct sim *sim)
{
    int32_t hz = take_freq(sim);

    sim->cpu.vfo[named_vfo(sim)] = hz < 100000 || hz > 32000000 ? sim_tuned(sim) : hz;
    sim_note_change(sim);
    read_freq(sim);
}

/* VFOs */

static void select_source(struct sim *sim)
{
    if (ARGUMENT(sim) == '0' || ARGUMENT(sim) == '1')
        sim_select_vfo(sim, ARGUMENT(sim) - '0');
    else if (ARGUMENT(sim) == '2' && !sim->cpu.recalling)
        sim_toggle_recall(sim);
    if (sim_is(sim, CPU_1_6))
        sim_work(sim, 6 * MILLISECONDS);
}

static void read_vfo(struct sim *sim)
{
    reply_byte(sim, (sim_is(sim, CPU_1_6) ? 0x60 : '0') + sim->cpu.active);
}

static void select_vfo(struct sim *sim)
{
    sim_select_vfo(sim, ARGUMENT(sim) == '1');
    read_vfo(sim);
}

static void select_transmit_vfo(struct sim *sim)
{
    forbid(sim);
    if (sim_is(sim, CPU_1_6)) {
        select_vfo(sim);
        return;
    }
    sim_tune(sim, sim->eeprom.vfo[ARGUMENT(sim) == '1']);
    reply_byte(sim, ARGUMENT(sim));
}

static void step(struct sim *sim)
{
    sim_step(sim, sim->cpu.buffer[0] == 'U' ? 1 : -1);
}

/* The rest */

static void set_ptt(struct sim *sim)
{
    sim_request_ptt(sim, sim->cpu.buffer[0] == 'T');
}

static void set_mode(struct sim *sim)
{
    if (sim_is(sim, CPU_1_3) && sim->eeprom.mode != ARGUMENT(sim)) {
        sim->eeprom.mode = ARGUMENT(sim);
        sim->eeprom_writes++;
        sim_work(sim, 4 * MILLISECONDS);
    }
    sim->cpu.mode = ARGUMENT(sim);
}

/* 1.6 takes the terminator for a mode if an older command left another behind it. */
static void read_mode(struct sim *sim)
{
    forbid(sim);
    if (sim_is(sim, CPU_1_6) && sim->cpu.buffer[3] == ';')
        set_mode(sim);
}

static void read_lock(struct sim *sim)
{
    reply_byte(sim, '0' + sim->cpu.locked);
}

static void set_lock(struct sim *sim)
{
    sim->cpu.locked = ARGUMENT(sim) == '1';
    read_lock(sim);
}

static void read_id(struct sim *sim)
{
    if (sim->eeprom.answers_id)
        reply_after(sim, 0, "ID006;");
}

static void enable_id(struct sim *sim)
{
    sim->eeprom.answers_id = ARGUMENT(sim) == '1';
    sim->eeprom_writes++;
}

/* 1.6's configurator */

static void configure(struct sim *sim)
{
    const uint8_t *command = sim->cpu.buffer;
    uint8_t *value = &sim->eeprom.configured[(command[0] - '1') * 3 + command[1] - 'A'];

    if (memcmp(command, "2B", 2) == 0)
        *value = (uint8_t)((command[2] - '0') * 10 + command[3]);
    else if (memcmp(command, "2A", 2) != 0)
        *value = command[2];
    reply_byte(sim, *value);
}

static void save_baud(struct sim *sim)
{
    if (ARGUMENT(sim) >= '1' && ARGUMENT(sim) <= '8')
        sim->eeprom.baud = ARGUMENT(sim) - '1';
    reply_byte(sim, '1' + sim->eeprom.baud);
}

static void choose_cat(struct sim *sim)
{
    reply_byte(sim, ARGUMENT(sim));
    if (ARGUMENT(sim) == '0')
        sim_enter_mode(sim, SIM_YAESU);
}

static void leave_late(struct sim *sim)
{
    forbid(sim);
    sim->cpu.leaving_kenwood = true;
}

static void restart_later(struct sim *sim)
{
    forbid(sim);
    reply_after(sim, 0, "1F2;\r\n");
    sim_after(sim, TIMER_RESTART, 4 * SECONDS);
}

/* The length is the real one. The layout of the EEPROM is not modelled, so it reads as erased. */
static void dump_eeprom(struct sim *sim)
{
    uint8_t dump[EEPROM_SIZE];

    memset(dump, 0xFF, sizeof dump);
    dump[EEPROM_SIZE - 1] = ';';
    sim_reply(sim, MILLISECONDS, dump, sizeof dump);
}

static void load_eeprom(struct sim *sim)
{
    forbid(sim);
    sim->cpu.upload_left = EEPROM_SIZE - 1;
}

static const struct command {
    char name[3];
    size_t length;
    void (*on_1_3)(struct sim *sim);
    void (*on_1_6)(struct sim *sim);
} commands[] = {
    { "IF", 3, read_status, read_status },
    { "FA", 3, read_freq, read_freq },
    { "FB", 3, read_freq, read_freq },
    { "FA", 14, set_active_freq, set_named_freq },
    { "FB", 14, set_active_freq, set_named_freq },
    { "FN", 4, select_source, select_source },
    { "FR", 3, read_vfo, read_vfo },
    { "FT", 3, read_vfo, read_vfo },
    { "FR", 4, select_vfo, select_vfo },
    { "FT", 4, select_transmit_vfo, select_transmit_vfo },
    { "MD", 3, read_mode, read_mode },
    { "MD", 4, set_mode, set_mode },
    { "TX", 3, set_ptt, set_ptt },
    { "RX", 3, set_ptt, set_ptt },
    { "UP", 3, step, step },
    { "DN", 3, step, step },
    { "LK", 3, read_lock, NULL },
    { "LK", 4, set_lock, NULL },
    { "ID", 3, read_id, NULL },
    { "IE", 4, enable_id, NULL },
    { "AI", 4, set_auto_info, NULL },
    { "1A", 4, NULL, configure },
    { "1B", 4, NULL, configure },
    { "1C", 4, NULL, configure },
    { "2A", 4, NULL, configure },
    { "2B", 5, NULL, configure },
    { "2C", 4, NULL, configure },
    { "2D", 4, NULL, save_baud },
    { "2E", 4, NULL, choose_cat },
    { "YA", 3, NULL, leave_late },
    { "1F", 3, NULL, restart_later },
    { "30", 3, NULL, dump_eeprom },
    { "31", 3, NULL, load_eeprom },
};

/* 1.6 looks for a terminator in the right place, and never clears its buffer of old ones. */
static bool has_length(const struct sim *sim, size_t wanted, size_t length)
{
    if (sim_is(sim, CPU_1_6))
        return sim->cpu.buffer[wanted - 1] == ';';
    return length == wanted && (length == 3 || !sim->cpu.short_commands_only);
}

bool sim_run_kenwood(struct sim *sim, size_t length)
{
    for (const struct command *row = commands; row < commands + COUNT_OF(commands); row++) {
        void (*run)(struct sim *) = sim_is(sim, CPU_1_6) ? row->on_1_6 : row->on_1_3;

        if (run && memcmp(sim->cpu.buffer, row->name, 2) == 0 &&
            has_length(sim, row->length, length)) {
            run(sim);
            return true;
        }
    }
    return false;
}

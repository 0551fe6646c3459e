/* The simulated FTPLUS's two serial bootloaders. */
#include <string.h>

#include "backends/ft757gx/sim.h"

#define LOADER_END 0x500
#define START_TIME (200 * MILLISECONDS)
#define WRITE_TIME (4 * MILLISECONDS)
#define CALL_INTERVAL (5 * MILLISECONDS)

#define ACK "\x06"
#define EOT "\x04"
#define XON "\x11"
#define XOFF "\x13"

static bool is_1_0(const struct sim *sim)
{
    enum sim_loader_kind kind = sim->options->loader;

    return kind == LOADER_AS_SUPPLIED ? sim_is(sim, CPU_1_3) : kind == LOADER_1_0;
}

static void say(struct sim *sim, const char *text)
{
    port_write(sim->port, text, strlen(text));
}

static void enter(struct sim *sim, enum sim_loader_stage stage, nanos duration)
{
    sim->cpu.loader.stage = stage;
    sim_after(sim, TIMER_LOADER, duration);
}

struct serial_format sim_loader_serial(const struct sim *sim)
{
    return (struct serial_format){ is_1_0(sim) ? 9600 : 4800, 2 };
}

void sim_loader_start(struct sim *sim)
{
    sim_power(sim, false);
    sim->powered = true;
    enter(sim, LOADER_STARTING, START_TIME);
}

static uint8_t nibble(char digit)
{
    return (uint8_t)(digit >= 'A' ? digit - 'A' + 10 : digit - '0') & 0x0FU;
}

static void write_flash(struct sim *sim, uint32_t address, const uint8_t *data, size_t count)
{
    if (address < LOADER_END) {
        sim_violation(sim, "a record lies over the bootloader");
    } else if (address < SIM_FLASH && count <= SIM_FLASH - address) {
        memcpy(sim->flash + address, data, count);
        sim->half_written = true;
    }
}

/* False for a bad checksum. What is not a record at all is skipped, and passes for good. */
static bool run_line(struct sim *sim)
{
    struct sim_loader *loader = &sim->cpu.loader;
    uint8_t bytes[SIM_LOADER_LINE / 2] = { 0 };
    size_t count = loader->length > 0 ? (loader->length - 1) / 2 : 0;
    unsigned sum = 0;

    if (loader->length == 0 || loader->line[0] != ':')
        return true;
    for (size_t i = 0; i < count; i++) {
        bytes[i] =
            (uint8_t)(nibble(loader->line[2 * i + 1]) << 4 | nibble(loader->line[2 * i + 2]));
        sum += bytes[i];
    }
    if (count != bytes[0] + 5U || sum % 256 != 0)
        return false;
    if (bytes[3] == 0)
        write_flash(sim, loader->page << 16 | (uint32_t)(bytes[1] << 8 | bytes[2]), bytes + 4,
                    bytes[0]);
    else if (bytes[3] == 4)
        loader->page = (uint32_t)(bytes[4] << 8 | bytes[5]);
    loader->ended = bytes[3] == 1;
    return true;
}

static void end_line(struct sim *sim)
{
    struct sim_loader *loader = &sim->cpu.loader;

    loader->accepted = sim->lines_to_refuse == 0 && run_line(sim);
    sim->lines_to_refuse -= sim->lines_to_refuse > 0;
    loader->length = 0;
    say(sim, XOFF);
    enter(sim, LOADER_WRITING, WRITE_TIME);
}

void sim_loader_receive(struct sim *sim, uint8_t byte)
{
    struct sim_loader *loader = &sim->cpu.loader;

    if (loader->stage == LOADER_CALLING && byte == 'A')
        loader->stage = LOADER_LISTENING;
    else if (loader->stage == LOADER_WRITING)
        sim_violation(sim, "a byte came while the bootloader was writing");
    else if (loader->stage == LOADER_LISTENING && byte == '\r')
        end_line(sim);
    else if (loader->stage == LOADER_LISTENING && loader->length < SIM_LOADER_LINE)
        loader->line[loader->length++] = (char)byte;
}

static void answer_line(struct sim *sim)
{
    struct sim_loader *loader = &sim->cpu.loader;

    say(sim, loader->accepted ? ACK XON : XON);
    loader->stage = LOADER_LISTENING;
    if (loader->ended) {
        say(sim, is_1_0(sim) ? ACK XON : EOT);
        sim->half_written = false;
        enter(sim, LOADER_LEAVING, 20 * MILLISECONDS);
    }
}

void sim_loader_timer(struct sim *sim)
{
    struct sim_loader *loader = &sim->cpu.loader;

    if (loader->stage == LOADER_STARTING && is_1_0(sim)) {
        say(sim, "\r\nFTPLUS Bootloader 9600 BAUD v1.0\r\nWaiting for HEX\r\n");
        loader->stage = LOADER_LISTENING;
    } else if (loader->stage == LOADER_STARTING || loader->stage == LOADER_CALLING) {
        say(sim, "1");
        enter(sim, LOADER_CALLING, CALL_INTERVAL);
    } else if (loader->stage == LOADER_WRITING) {
        answer_line(sim);
    } else if (loader->stage == LOADER_LEAVING) {
        sim_after(sim, TIMER_RESTART, 0);
    }
}

uint32_t sim_flash_crc(const struct sim *sim)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < SIM_FLASH; i++) {
        crc ^= sim->flash[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
    }
    return ~crc;
}

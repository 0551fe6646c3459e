/* The unit's side of the serial line: lines for the programmable kind, frames for the binary one.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "backends/fe5680a/sim.h"

/* A binary unit drops half a frame after a pause this long. */
#define FRAME_PATIENCE (20 * MILLISECONDS)

static const char *const line_ends[] = { "\r", "\n", "\r\n" };
static const uint8_t read_offset[] = { 0x2D, 0x04, 0x00, 0x29 };

static void violate(struct ruby_sim *sim, const char *what)
{
    if (!sim->excused) {
        sim->view.violations++;
        string_copy(sim->view.last_violation, sizeof sim->view.last_violation, what);
    }
    sim->excused = true;
}

static void reply(struct ruby_sim *sim, nanos delay, const void *bytes, size_t count)
{
    if (sim->reply_length + count > sizeof sim->reply)
        return;
    if (sim->reply_length == 0)
        sim->reply_at = port_now(sim->port) + delay;
    memcpy(sim->reply + sim->reply_length, bytes, count);
    sim->reply_length += count;
    sim->busy_until = sim->reply_at + serial_time(RUBY_SIM_SERIAL, sim->reply_length);
}

static void take_value(struct ruby_sim *sim, uint32_t value)
{
    nanos now = port_now(sim->port);

    if (sim->ignores_writes)
        return;
    sim->value = value;
    sim->view.tunings++;
    if (sim->settings->log_words)
        port_log(sim->port, LOG_INFO, "word=%08" PRIX32 " hz=%s at=%" PRId64 ".%06" PRId64, value,
                 freq_in_hz(ruby_sim_output(sim)).text, now / SECONDS,
                 now % SECONDS / MICROSECONDS);
}

static void store(struct ruby_sim *sim)
{
    sim->stored = sim->value;
    sim->busy_until = port_now(sim->port) + sim->settings->store_time;
    port_log(sim->port, LOG_INFO, "wrote %08" PRIX32 " to its EEPROM", sim->stored);
}

/* The programmable kind */

static void reply_line(struct ruby_sim *sim, nanos delay, const char *text)
{
    char line[64];

    string_format(line, sizeof line, "%s%s", text, line_ends[sim->settings->line_end]);
    reply(sim, delay, line, strlen(line));
}

static void give_status(struct ruby_sim *sim)
{
    const struct ruby_sim_settings *settings = sim->settings;
    char line[48];

    string_format(line, sizeof line, "R=%" PRId64 ".%06" PRId64 "Hz F=%08" PRIX32 "%s",
                  settings->reference / HZ, settings->reference % HZ, sim->value,
                  settings->low_digits ? "C0FFEE42" : "00000000");
    reply_line(sim, settings->reply_delay, line);
    reply_line(sim, settings->reply_delay, "OK");
}

static void take_word(struct ruby_sim *sim, char *digits, size_t count)
{
    if ((count != 8 && count != 16) || strspn(digits, "0123456789ABCDEF") != count) {
        violate(sim, "F= was not followed by 8 or 16 hex digits in upper case");
        return;
    }
    digits[8] = '\0';
    take_value(sim, (uint32_t)strtoul(digits, NULL, 16));
    if (sim->settings->ok)
        reply_line(sim, sim->settings->reply_delay, "OK");
}

static void take_line(struct ruby_sim *sim)
{
    char *line = (char *)sim->input;
    size_t length = sim->input_length;
    bool asks_kind = length == sizeof read_offset && memcmp(line, read_offset, length) == 0;

    line[length] = '\0';
    if (length == 1 && line[0] == 'S') {
        give_status(sim);
    } else if (length == 1 && line[0] == 'E') {
        store(sim);
        if (sim->settings->ok)
            reply_line(sim, sim->settings->store_time, "OK");
    } else if (strncmp(line, "F=", 2) == 0) {
        take_word(sim, line + 2, length - 2);
    } else if (length > 0 && !asks_kind) {
        violate(sim, "a line was none of S, F= and E");
    }
}

static void take_character(struct ruby_sim *sim, uint8_t byte)
{
    if (sim->settings->echo)
        port_write(sim->port, &byte, 1);
    if (byte == '\r') {
        take_line(sim);
        sim->input_length = 0;
        sim->excused = false;
    } else if (sim->input_length < sizeof sim->input - 1) {
        sim->input[sim->input_length++] = byte;
    }
}

/* The binary kind */

static void give_offset(struct ruby_sim *sim)
{
    uint8_t frame[9] = { 0x2D, 0x09, 0x00, 0x24 };

    for (int i = 7, shift = 0; i >= 4; i--, shift += 8) {
        frame[i] = (uint8_t)(sim->value >> shift);
        frame[8] ^= frame[i];
    }
    reply(sim, sim->settings->reply_delay, frame, sizeof frame);
}

/* False while the frame is not whole. */
static bool take_frame(struct ruby_sim *sim)
{
    const uint8_t *in = sim->input;

    if (sim->input_length < 4)
        return false;
    if (memcmp(in, read_offset, sizeof read_offset) == 0) {
        give_offset(sim);
    } else if (in[0] == 0x2D || in[1] != 9 || in[2] != 0 || in[3] != (in[0] ^ 9)) {
        violate(sim, "a frame's length or header check was wrong");
    } else if (sim->input_length < 9) {
        return false;
    } else if ((in[4] ^ in[5] ^ in[6] ^ in[7]) != in[8]) {
        violate(sim, "a frame's data check was wrong");
    } else {
        take_value(sim,
                   (uint32_t)in[4] << 24 | (uint32_t)in[5] << 16 | (uint32_t)in[6] << 8 | in[7]);
        if (in[0] == 0x2C)
            store(sim);
    }
    return true;
}

static void take_frame_byte(struct ruby_sim *sim, uint8_t byte)
{
    if (port_now(sim->port) - sim->last_byte > FRAME_PATIENCE)
        sim->input_length = 0;
    if (sim->input_length == 0 && (byte < 0x2C || byte > 0x2E)) {
        if (byte != 'S' && byte != '\r')
            violate(sim, "a byte began no frame that the binary kind knows");
        return;
    }
    sim->input[sim->input_length++] = byte;
    if (take_frame(sim)) {
        sim->input_length = 0;
        sim->excused = false;
    }
}

/* A byte that collides is still taken: on a busy machine a pseudo-terminal bunches commands up. */
void ruby_sim_take_byte(struct ruby_sim *sim, uint8_t byte)
{
    nanos now = port_now(sim->port);

    if (now - serial_time(RUBY_SIM_SERIAL, 1) < sim->busy_until)
        violate(sim, "the line is half duplex, but a byte came before the last command had ended");
    if (sim->settings->variant == RUBY_SIM_BINARY)
        take_frame_byte(sim, byte);
    else
        take_character(sim, byte);
    sim->last_byte = now;
}

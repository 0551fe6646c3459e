#include "backends/ft757gx/frame_script.h"

#include <assert.h>
#include <string.h>

#define OPCODE_SET_FREQ 0x0A
#define STATUS_BYTES 38

#define STOCK_FRAME_GAP (5 * MILLISECONDS)
#define BUSY_MARGIN (100 * MILLISECONDS)
#define SAVE_TIME                                                                   \
    (1 * SECONDS) /* 1.3 stores the frequency that it last saved, not the tuned one \
                   */

#define RESTART_BYTES 15
#define RESTART_PAUSE (1500 * MILLISECONDS)

/* The busy times are those of the slower FTPLUS version. The stock CPU's are unknown. */
static const struct opcode {
    uint8_t code;
    bool moves;
    int busy_ms;
} opcodes[FUNCTION_COUNT] = {
    [FUNCTION_SPLIT] = { 0x01 },
    [FUNCTION_TOGGLE_RECALL] = { 0x02, true },
    [FUNCTION_VFO_TO_MEMORY] = { 0x03, false, 500 },
    [FUNCTION_DIAL_LOCK] = { 0x04 },
    [FUNCTION_TOGGLE_VFO] = { 0x05, true },
    [FUNCTION_MEMORY_TO_VFO] = { 0x06, true, 500 },
    [FUNCTION_BAND_UP] = { 0x07, true },
    [FUNCTION_BAND_DOWN] = { 0x08, true },
    [FUNCTION_CLARIFIER] = { 0x09, true },
    [FUNCTION_SWAP_MEMORY] = { 0x0B, true, 560 },
    [FUNCTION_WRITE_MEMORY] = { 0xE0, false, 600 },
    [FUNCTION_DIAL_SPEEDS] = { 0xFB, true, 1020 },
    [FUNCTION_WIDEBAND] = { 0xFC },
    [FUNCTION_CB_MODE] = { 0xFD, true },
    [FUNCTION_RESET_EEPROM] = { 0xFE, true, 2000 },
    [FUNCTION_RESTART] = { 0xFF, true, 600 },
};

static void add_burst(struct script *script, const void *bytes, size_t count, nanos pause)
{
    assert(script->length < SCRIPT_MAX && count <= FRAME_SIZE);
    struct burst *burst = &script->bursts[script->length++];

    *burst = (struct burst){ .count = count, .pause = pause };
    memcpy(burst->bytes, bytes, count);
}

static void add_text(struct script *script, const char *text)
{
    add_burst(script, text, strlen(text), script->options->command_gap);
}

static void add_frame(struct script *script, const uint8_t frame[FRAME_SIZE])
{
    const struct ft757_options *options = script->options;

    if (options->cat == CAT_FTPLUS) {
        add_burst(script, frame, FRAME_SIZE, options->command_gap);
        return;
    }
    for (size_t i = 0; i < FRAME_SIZE; i++)
        add_burst(script, &frame[i], 1,
                  options->byte_gap + (i == FRAME_SIZE - 1 ? STOCK_FRAME_GAP : 0));
}

static void put_freq(uint8_t frame[FRAME_SIZE], freq_t freq)
{
    int64_t tens = freq_round(freq, 10 * HZ) / (10 * HZ);

    for (size_t i = 0; i < FRAME_SIZE - 1; i++, tens /= 100)
        frame[i] = (uint8_t)(tens / 10 % 10 * 16 + tens % 10);
}

void script_add_tuning(struct script *script, freq_t freq)
{
    uint8_t frame[FRAME_SIZE] = { [FRAME_SIZE - 1] = OPCODE_SET_FREQ };

    put_freq(frame, freq);
    add_frame(script, frame);
}

bool script_add_function(struct script *script, const struct job *job, enum firmware firmware)
{
    int id = job->function->id;
    const struct opcode *opcode = &opcodes[id];
    uint8_t frame[FRAME_SIZE] = { [FRAME_SIZE - 1] = opcode->code };

    if (id == FUNCTION_WRITE_MEMORY) {
        put_freq(frame, job->args[1].number);
        frame[FRAME_SIZE - 1] |= (uint8_t)job->args[0].number;
    }
    for (size_t i = 0; id == FUNCTION_DIAL_SPEEDS && i < FRAME_SIZE - 1; i++)
        frame[i] = (uint8_t)(job->args[i].number / (10 * HZ));
    if ((id == FUNCTION_VFO_TO_MEMORY || id == FUNCTION_SWAP_MEMORY) && firmware != FIRMWARE_1_6)
        add_burst(script, "", 0, SAVE_TIME);
    add_frame(script, frame);
    if (opcode->busy_ms > 0)
        add_burst(script, "", 0, opcode->busy_ms * MILLISECONDS + BUSY_MARGIN);
    return opcode->moves;
}

/* To 1.3 these ten bytes are two frames with unknown opcodes. The filler comes first since the
 * digits 54 58 spell TX. */
void script_add_realignment(struct script *script)
{
    add_text(script, "ZZZZ");
    add_text(script, ";");
    add_text(script, ";");
    add_text(script, "2E0;");
}

/* IF serves as the filler here. */
void script_add_checked_realignment(struct script *script)
{
    const struct ft757_options *options = script->options;
    nanos reply_time = serial_time(ft757_serial(options->baud), STATUS_BYTES) * 9 / 8;

    add_burst(script, "IF;", 3, reply_time + options->command_gap);
    add_text(script, ";");
    add_text(script, ";");
    add_text(script, "2E0;");
}

/* Fifteen bytes, which leave 1.3 in step. */
void script_add_greeting(struct script *script)
{
    static const char *const texts[] = { "ZZZZZ", "ZZZZZ", "Z;", "RX;" };

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        add_text(script, texts[i]);
}

/* Wherever 1.3 is in a frame, FF becomes its opcode and restarts it. Two of the later bytes then
 * wait in its UART, and the zeroes complete their frame. That is known only for 4800 baud, so
 * faster lines keep that pace. */
void script_add_restart(struct script *script)
{
    nanos pace = serial_time((struct serial_format){ 4800, 2 }, 1) -
                 serial_time(ft757_serial(script->options->baud), 1);

    for (int i = 1; i < RESTART_BYTES; i++)
        add_burst(script, "\xFF", 1, pace > 0 ? pace : 0);
    add_burst(script, "\xFF", 1, RESTART_PAUSE);
    add_burst(script, "\0\0\0", 3, script->options->command_gap);
}

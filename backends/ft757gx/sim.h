/* The simulated radio: stock CPU, FTPLUS 1.3 or FTPLUS 1.6. Frequencies here are whole Hz. */
#pragma once

#include "backends/simulator.h"

#define SIM_CHANNELS 15
#define SIM_BANDS 10
#define SIM_BUFFER 40
#define SIM_FRAME 5
#define SIM_FLASH 0x8000
#define SIM_LOADER_LINE 64

enum sim_cpu { CPU_STOCK, CPU_1_3, CPU_1_6 };
enum sim_cat { SIM_YAESU, SIM_KENWOOD };
enum sim_loader_kind { LOADER_AS_SUPPLIED, LOADER_1_0, LOADER_0_4 };
enum sim_ram { RAM_BENIGN, RAM_00, RAM_FF };

struct sim_options {
    enum sim_cpu cpu;
    enum sim_cat cat;
    int baud; /* an index in ft757_bauds */
    bool wideband;
    freq_t freq;
    enum sim_ram ram;
    nanos byte_gap;
    nanos ptt_lag;
    enum sim_loader_kind loader;
};

enum sim_timer {
    TIMER_RUN,
    TIMER_REPLY,
    TIMER_PTT_CYCLE,
    TIMER_PTT_DROP,
    TIMER_SAVE,
    TIMER_AUTO_INFO,
    TIMER_RESTART,
    TIMER_GREETING,
    TIMER_STARTED,
    TIMER_LOADER,
    TIMER_COUNT
};

/* What outlasts the power. */
struct sim_eeprom {
    int32_t vfo[2];
    int32_t tuned; /* as of the last background save */
    int32_t memory[SIM_CHANNELS];
    int active;
    enum sim_cat cat;
    int baud;
    uint8_t mode;
    uint8_t dial_speeds[4];
    bool answers_id;
    uint8_t configured[6]; /* by 1.6's commands 1A, 1B, 1C, 2A, 2B and 2C */
};

enum sim_loader_stage {
    LOADER_ABSENT,
    LOADER_STARTING,
    LOADER_CALLING,
    LOADER_LISTENING,
    LOADER_WRITING,
    LOADER_LEAVING,
};

struct sim_loader {
    enum sim_loader_stage stage;
    char line[SIM_LOADER_LINE];
    size_t length;
    uint32_t page;
    bool accepted, ended;
};

/* What a restart clears. */
struct sim_cpu_state {
    int32_t vfo[2];
    int32_t recalled;
    int32_t stale_memory;
    int32_t band_freq[SIM_BANDS];
    int active, channel, band;
    bool recalling, split, clarifier, locked, wideband, cb, scanning;
    uint8_t mode;

    enum sim_cat cat;
    int baud;
    uint8_t buffer[SIM_BUFFER];
    size_t received;       /* of the command that is coming in; may pass the buffer's end */
    size_t pending_length; /* of the command that waits to be run, or 0 */
    size_t upload_left;    /* bytes that go straight to the EEPROM */
    bool starting, short_commands_only, loses_next, leaving_kenwood;
    uint8_t corruption; /* what an overflow has written over the status, or 0 */
    nanos busy_until, stalled_until, quiet_until, last_byte_at;
    bool busy_unasked; /* the computer could not know */

    uint8_t reply[256];
    size_t reply_length;
    bool ptt_request, cat_ptt;
    struct sim_loader loader;
    nanos due[TIMER_COUNT];
};

struct sim {
    struct port *port;
    const struct sim_options *options;
    struct sim_eeprom eeprom;
    struct sim_cpu_state cpu;

    uint8_t flash[SIM_FLASH]; /* what a loader has written; the rest reads FF */
    bool half_written;        /* so the firmware does not run */
    int lines_to_refuse;

    bool powered, mox, ptt_line, step_500k, signal, key_held;
    enum sim_ram ram;
    bool transmitting;
    unsigned keyings, tunings, violations, eeprom_writes;
    char last_violation[120];
};

extern const struct simulator ft757_simulator;
extern const struct sim_control ft757_sim_controls[];

/* sim.c */
bool sim_is(const struct sim *sim, enum sim_cpu cpu);
void sim_after(struct sim *sim, enum sim_timer timer, nanos delay);
void sim_violation(struct sim *sim, const char *format, ...) PRINTF_LIKE(2);
void sim_erase_eeprom(struct sim *sim, int32_t hz);
void sim_restart(struct sim *sim, nanos duration);
void sim_power(struct sim *sim, bool on);
void sim_settle(struct sim *sim); /* ends every event and control */

/* sim_radio.c */
int sim_vfo_in_use(const struct sim *sim);
int32_t sim_tuned(const struct sim *sim);
void sim_tune(struct sim *sim, int32_t hz);
void sim_note_change(struct sim *sim);
void sim_note_cat_tuning(struct sim *sim, int32_t hz);
void sim_select_vfo(struct sim *sim, int vfo);
void sim_toggle_vfo(struct sim *sim);
void sim_toggle_split(struct sim *sim);
void sim_toggle_clarifier(struct sim *sim);
void sim_toggle_recall(struct sim *sim);
void sim_step(struct sim *sim, int direction);
void sim_save(struct sim *sim);
void sim_request_ptt(struct sim *sim, bool on);
void sim_cycle_ptt(struct sim *sim);
void sim_drop_ptt(struct sim *sim);
void sim_update_transmitter(struct sim *sim);

/* sim_receiver.c */
void sim_receive(struct sim *sim, uint8_t byte);
void sim_run_pending(struct sim *sim);
void sim_work(struct sim *sim, nanos duration);
void sim_reply(struct sim *sim, nanos delay, const void *bytes, size_t count);
void sim_send_reply(struct sim *sim);
void sim_enter_mode(struct sim *sim, enum sim_cat cat);

/* sim_loader.c */
void sim_loader_start(struct sim *sim);
void sim_loader_receive(struct sim *sim, uint8_t byte);
void sim_loader_timer(struct sim *sim);
struct serial_format sim_loader_serial(const struct sim *sim);
uint32_t sim_flash_crc(const struct sim *sim);

/* These run what is in the buffer, and are false if it means nothing. */
bool sim_run_frame(struct sim *sim);
bool sim_run_kenwood(struct sim *sim, size_t length);

void sim_send_auto_info(struct sim *sim);

/* The model's own settings, and what its drivers have in common. */
#pragma once

#include "backends/driver.h"

enum cat_kind { CAT_YAESU, CAT_FTPLUS, CAT_KENWOOD };
enum firmware { FIRMWARE_UNKNOWN, FIRMWARE_1_3, FIRMWARE_1_6 };

struct ft757_options {
    enum cat_kind cat;
    int baud; /* an index in ft757_bauds */
    enum firmware firmware;
    nanos poll_interval;
    nanos byte_gap;
    nanos command_gap;
    nanos reply_timeout;
    nanos ptt_settle;
    nanos realign_interval;
    int loader_baud; /* an index too */
    nanos loader_wait;
    nanos loader_timeout;
};

extern const char *const ft757_bauds[];

/* `baud` is an index in ft757_bauds. */
struct serial_format ft757_serial(int baud);

/* -1 for a rate that FTPLUS lacks. */
int ft757_baud_index(int64_t baud);

void ft757_report_firmware(struct driver_port *port, enum firmware firmware);

/* A driver for one kind of CAT. driver.c holds its state, and passes events on as struct driver
 * describes them. */
struct cat_driver {
    size_t size;
    void (*init)(void *machine, struct driver_port *port, const struct ft757_options *options);
    void (*connected)(void *machine);
    void (*start)(void *machine, const struct job *job);
    void (*hurry)(void *machine);
    bool (*withdraw)(void *machine);
    struct port_events events;
};

/* The round of commands that unkeys in Kenwood mode, from any state of the radio's receiver. */
struct last_words ft757_kenwood_last_words(const struct ft757_options *options);

extern const struct cat_driver ft757_frame_driver;
extern const struct cat_driver ft757_kenwood_driver;
extern const struct driver ft757_driver;

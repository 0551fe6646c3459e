/* The model's own settings, and what its two drivers have in common. */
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
};

extern const char *const ft757_bauds[];

/* `baud` is an index in ft757_bauds. */
struct serial_format ft757_serial(int baud);

void ft757_report_firmware(struct driver_port *port, enum firmware firmware);

/* The state of each of these begins with a pointer to its driver. */
extern const struct driver ft757_frame_driver;
extern const struct driver ft757_kenwood_driver;

void ft757_list_frame_functions(enum cat_kind cat, struct caps *caps);

/* A radio's serial port: its bytes, and the lines that are wired to its modem pins. */
#pragma once

#include "daemon/io/device.h"

struct device *serial_create(struct device_host *host);

/* Never blocks. Bytes for a port that is closed are dropped. */
void serial_write(struct device *device, const uint8_t *bytes, size_t count);

/* Async-signal-safe. It sleeps between the pieces, so it is only for a process that is dying. */
void serial_say_last_words(struct device *device, const struct last_words *words);

/* Until the port is next opened. */
void serial_set_format(struct device *device, struct serial_format format);

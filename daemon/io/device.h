/* One part of a hardware wire: its serial port or its GPIO lines. Each opens and fails alone. */
#pragma once

#include <uv.h>

#include "daemon/io/clock.h"
#include "daemon/io/wire.h"

struct device;

/* The wire, as its devices see it. */
struct device_host {
    uv_loop_t *loop;
    struct clock *clock;
    const char *name;
    const struct wiring *wiring;

    void (*bytes)(struct device_host *host, const uint8_t *bytes, size_t count);
    void (*inputs_changed)(struct device_host *host);
    /* May come from inside any call to the device. The host closes the device later. */
    void (*lost)(struct device_host *host, struct device *device, const struct outcome *why);
};

/* Every call may be made whether the device is open or not. */
struct device_ops {
    /* Outputs begin idle. */
    bool (*open)(struct device *device, struct outcome *why);
    void (*close)(struct device *device);
    /* Passes over lines that are not its own outputs. */
    bool (*set_lines)(struct device *device, line_mask which, line_mask active);
    /* Async-signal-safe. */
    void (*force_idle)(struct device *device, line_mask which);
    line_mask (*read_inputs)(struct device *device);
};

/* Once closed, it is freed with free(). */
struct device {
    const struct device_ops *ops;
    struct device_host *host;
};

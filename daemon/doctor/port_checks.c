/* What can be learnt of a serial port without opening it. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/doctor/examine.h"
#include "daemon/doctor/holders.h"

#define SHACKD_HOLDER "shackd ("

static void check_modem_pins(struct examination *exam, bool is_pty)
{
    for (int line = 0; line < LINES_MAX; line++) {
        const struct pin *pin = &exam->wiring->pins[line];

        if (!(exam->wiring->wired & LINE_BIT(line)) || pin->kind == PIN_GPIO)
            continue;
        if (is_pty)
            finding_advise(findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "modem_line",
                                        "%s is on a modem line, and a pseudo-terminal has none",
                                        pin->label),
                           "use a GPIO pin or a real port; for PTT, ptt = cat or none will do");
        else if (pin->active_low && (LINE_BIT(line) & KEYING_LINES))
            finding_advise(
                findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "keyed_at_boot",
                             "%s is active low, so it keys the radio whenever the port is closed",
                             pin->label),
                "rewire it so that a high line keys the radio, and remove the \"!\"");
    }
}

static void check_name(struct examination *exam)
{
    const char *device = exam->wiring->device;

    if (strncmp(device, "/dev/ttyUSB", 11) == 0 || strncmp(device, "/dev/ttyACM", 11) == 0)
        finding_advise(findings_add(exam->findings, VERDICT_NOTE, exam->name, "device_name",
                                    "%s may be another adapter after a restart", device),
                       "set device to this adapter's name in /dev/serial/by-id");
}

static void report_holder(struct examination *exam, const char *holder)
{
    const char *device = exam->wiring->device;

    if (strncmp(holder, SHACKD_HOLDER, strlen(SHACKD_HOLDER)) == 0) {
        exam->served = true;
        findings_add(exam->findings, VERDICT_OK, exam->name, "served", "%s is in use by %s", device,
                     holder);
        return;
    }
    exam->unreachable = true;
    finding_advise(findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "port_busy",
                                "%s is in use by %s", device, holder),
                   "%s",
                   strstr(holder, "ModemManager")
                       ? "keep it off the port with a udev rule that sets ID_MM_DEVICE_IGNORE, or "
                         "run \"sudo systemctl disable --now ModemManager\""
                       : "stop that program; if it needs the radio, point it at shackd's "
                         "rigctld_port");
}

static void report_console(struct examination *exam)
{
    exam->unreachable = true;
    finding_advise(findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "port_busy",
                                "%s is the system's console, whose text would reach the radio",
                                exam->wiring->device),
                   "in \"sudo raspi-config\", under Interface Options and Serial Port, turn the "
                   "login shell off and the port on, and restart");
}

void examine_port(struct examination *exam)
{
    const char *device = exam->wiring->device;
    char real_path[PATH_MAX], holder[LOCK_HOLDER_SIZE];
    struct stat port;

    if (device[0] == '\0')
        return;
    bool exists = realpath(device, real_path) && stat(real_path, &port) == 0;
    if (!exists || !S_ISCHR(port.st_mode)) {
        examine_open_error(exam, device, "a serial port", exists ? ENOTTY : errno);
        return;
    }
    if (port_is_console(&port))
        report_console(exam);
    else if (port_holder_find(real_path, &port, holder))
        report_holder(exam, holder);
    /* A shackd that has the port may well run as another user. */
    if (!exam->served && eaccess(real_path, R_OK | W_OK) < 0)
        examine_open_error(exam, device, "a serial port", errno);
    if (!exam->served && !exam->unreachable)
        findings_add(exam->findings, VERDICT_OK, exam->name, "device",
                     "%s is free, and you may open it", device);
    check_name(exam);
    check_modem_pins(exam, port_is_pty(&port));
}

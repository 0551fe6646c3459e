#include "daemon/setup/devices.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/config/pins.h"
#include "daemon/doctor/holders.h"
#include "daemon/io/gpio.h"

/* The lasting names come first, and hide the others for the same port. */
static const struct {
    const char *pattern, *kind;
} port_names[] = {
    { "/dev/serial/by-id/*", "USB adapter" }, { "/dev/serial[0-9]", "the Pi's own port" },
    { "/dev/ttyUSB*", "USB adapter" },        { "/dev/ttyACM*", "USB adapter" },
    { "/dev/ttyAMA*", "built-in port" },      { "/dev/ttyS[0-9]*", "built-in port" },
};

static bool is_listed(const struct menu *menu, const struct stat *port)
{
    struct stat other;

    for (size_t i = 0; i < menu->count; i++) {
        if (stat(menu->items[i].value, &other) == 0 && other.st_rdev == port->st_rdev)
            return true;
    }
    return false;
}

/* The kernel makes several ttyS whether there is a UART or not. Those without one have type 0. */
static bool is_phantom(const char *real_path)
{
    char path[PATH_MAX];

    string_format(path, sizeof path, "/sys/class/tty/%s/type", strrchr(real_path, '/') + 1);
    FILE *file = fopen(path, "re");
    bool phantom = file && fgetc(file) == '0';

    if (file)
        fclose(file);
    return phantom;
}

static void add_port(struct menu *menu, const char *path, const char *kind)
{
    char real_path[PATH_MAX], holder[LOCK_HOLDER_SIZE], note[160];
    struct stat port;

    if (!realpath(path, real_path) || stat(real_path, &port) < 0 || is_listed(menu, &port) ||
        is_phantom(real_path))
        return;
    if (port_is_console(&port))
        string_format(note, sizeof note, "%s, in use as the system's console", kind);
    else if (port_holder_find(real_path, &port, holder))
        string_format(note, sizeof note, "%s, in use by %s", kind, holder);
    else
        string_copy(note, sizeof note, kind);
    menu_add(menu, path, note);
}

void devices_list_ports(struct menu *menu)
{
    for (size_t i = 0; i < COUNT_OF(port_names); i++) {
        glob_t paths = { 0 };

        glob(port_names[i].pattern, 0, NULL, &paths);
        for (size_t j = 0; j < paths.gl_pathc; j++)
            add_port(menu, paths.gl_pathv[j], port_names[i].kind);
        globfree(&paths);
    }
}

static void add_chip(struct menu *menu, const char *path)
{
    struct gpio_chip_info info;
    struct gpio_chip *chip = gpio_chip_open(path, &info);
    char note[160];

    if (!chip) {
        string_format(note, sizeof note, "cannot be opened: %s", strerror(errno));
        menu_add(menu, path, note);
        return;
    }
    const char *name = info.label[0] && chip_is_pi_header(info.label) ? PI_HEADER : info.label;

    string_format(note, sizeof note, "%s, %s, %u lines", info.name, info.label, info.line_count);
    menu_add(menu, name[0] && !menu_has(menu, name) ? name : info.name, note);
    gpio_chip_close(chip);
}

void devices_list_chips(struct menu *menu)
{
    glob_t paths = { 0 };
    struct stat status;

    glob("/dev/gpiochip*", 0, NULL, &paths);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        if (lstat(paths.gl_pathv[i], &status) == 0 && !S_ISLNK(status.st_mode))
            add_chip(menu, paths.gl_pathv[i]);
    }
    globfree(&paths);
}

bool devices_is_pty(const char *path)
{
    struct stat port;

    return stat(path, &port) == 0 && S_ISCHR(port.st_mode) && port_is_pty(&port);
}

bool devices_resolve_path(char path[ANSWER_SIZE])
{
    char folder[PATH_MAX], whole[PATH_MAX];
    const char *home = getenv("HOME");

    if (strncmp(path, "~/", 2) == 0 && home)
        string_format(whole, sizeof whole, "%s%s", home, path + 1);
    else if (path[0] != '/' && getcwd(folder, sizeof folder))
        string_format(whole, sizeof whole, "%s/%s", folder, path);
    else
        return true;
    if (strlen(whole) >= ANSWER_SIZE) {
        say("A path has at most %d bytes.", ANSWER_SIZE - 1);
        return false;
    }
    string_copy(path, ANSWER_SIZE, whole);
    return true;
}

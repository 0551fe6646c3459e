/* The probe's other half. shackd knows that a pseudo-terminal has no modem lines, and libserialport
 * refuses one, so here it passes for a USB adapter. shacksim has set its rate already. */
#include <fcntl.h>
#include <libserialport.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define USB_SERIAL_MAJOR 188
#define PTY_FOLDER "/dev/pts/"

struct sp_port {
    char path[PATH_MAX];
    int fd;
};

int stat(const char *file, struct stat *buf)
{
    int result = fstatat(AT_FDCWD, file, buf, 0);

    if (result == 0 && strncmp(file, PTY_FOLDER, strlen(PTY_FOLDER)) == 0)
        buf->st_rdev = makedev(USB_SERIAL_MAJOR, minor(buf->st_rdev));
    return result;
}

enum sp_return sp_get_port_by_name(const char *portname, struct sp_port **port_ptr)
{
    *port_ptr = calloc(1, sizeof **port_ptr);
    if (!*port_ptr)
        return SP_ERR_MEM;
    snprintf((*port_ptr)->path, PATH_MAX, "%s", portname);
    return SP_OK;
}

enum sp_return sp_open(struct sp_port *port, enum sp_mode flags)
{
    (void)flags;
    port->fd = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    return port->fd < 0 ? SP_ERR_FAIL : SP_OK;
}

enum sp_return sp_get_port_handle(const struct sp_port *port, void *result_ptr)
{
    *(int *)result_ptr = port->fd;
    return SP_OK;
}

enum sp_return sp_set_config(struct sp_port *port, const struct sp_port_config *config)
{
    (void)port, (void)config;
    return SP_OK;
}

enum sp_return sp_close(struct sp_port *port)
{
    return close(port->fd) < 0 ? SP_ERR_FAIL : SP_OK;
}

void sp_free_port(struct sp_port *port)
{
    free(port);
}

/* Lists this computer's serial ports and GPIO chips. No port is opened. */
#pragma once

#include "daemon/setup/menu.h"

/* Stands for the header of whichever Raspberry Pi the file is used on. */
#define PI_HEADER "header"

void devices_list_ports(struct menu *menu);
void devices_list_chips(struct menu *menu);

bool devices_is_pty(const char *path);

/* Makes a typed path absolute. False, after saying why, if it is too long. */
bool devices_resolve_path(char path[ANSWER_SIZE]);

/* Finds out who has locked a file, without opening the file. */
#pragma once

#include <sys/stat.h>

#include "protocol/base.h"

#define LOCK_HOLDER_SIZE 64

/* Gives words such as "shackd (process 412)". False if the process is not to be seen; the words
 * then call it another program. */
bool process_name(long pid, char holder[LOCK_HOLDER_SIZE]);

/* Gives the same words. False if no flock is to be seen. */
bool lock_holder_find(const struct stat *file, char holder[LOCK_HOLDER_SIZE]);

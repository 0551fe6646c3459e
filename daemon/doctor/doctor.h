/* `shackd --doctor`: looks for the usual troubles with a configuration and its devices. */
#pragma once

#include "protocol/base.h"

#define SYSTEM_CONFIG "/etc/shackd.conf"

/* How far the user has allowed a probe to go without being asked. */
enum leave {
    LEAVE_IF_ASKED, /* ask on a terminal; without one, only look */
    LEAVE_TO_LOOK,
    LEAVE_TO_PROBE,
    LEAVE_TO_SEARCH,
};

struct doctor_options {
    const char *path;  /* NULL: where setup would have put it */
    const char *radio; /* NULL: all */
    enum leave leave;
    bool json;
};

/* Returns the exit status. */
int doctor_run(const struct doctor_options *options);

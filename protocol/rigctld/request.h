/* Cuts rigctld's byte stream into requests. It is a stream of words, not of lines. */
#pragma once

#include "protocol/base.h"

#define RIGCTLD_ARGS_MAX 3
#define RIGCTLD_REQUEST_MAX 4096 /* bytes from a request's start to its end */
#define RIGCTLD_ARGS_SIZE 640

struct verb;

struct rigctld_request {
    const struct verb *verb;
    char separator; /* between the records of an extended reply; 0 for a plain reply */
    char vfo[12];   /* as given, or empty */
    bool too_long;  /* an argument did not fit */
    size_t arg_count;
    char args[RIGCTLD_ARGS_SIZE]; /* one after the other, each terminated */
};

enum scan_result {
    SCAN_REQUEST,
    SCAN_SKIPPED,    /* white space or a comment */
    SCAN_UNKNOWN,    /* no command that Hamlib has; like rigctld, we give no reply */
    SCAN_INCOMPLETE, /* nothing was used */
};

/* Looks at the start of `input`, and says in *used how much of it to drop. */
enum scan_result rigctld_scan(const char *input, size_t length, bool vfo_mode,
                              struct rigctld_request *request, size_t *used);

/* "" past the last one. */
const char *rigctld_arg(const struct rigctld_request *request, size_t index);

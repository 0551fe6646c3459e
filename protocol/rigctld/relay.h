/* A rigctld request inside JSON: the parameters of relay_rigctld, for both of its ends. */
#pragma once

#include "protocol/json/read.h"
#include "protocol/rigctld/call.h"

#define RELAY_PROGRAMS_MAX 64

/* The name under which the station shows a program. `to` has CLIENT_NAME_SIZE bytes. */
void relay_program_name(char *to, const char *connection, int program);

/* Adds all the members but "radio" and "program". The arguments must be UTF-8. */
void relay_write(struct text *out, const struct rigctld_request *request,
                 const struct rigctld_context *context);

bool relay_read_program(const cJSON *params, int *program, struct outcome *outcome);

/* The command that the parameters ask for, which may point into `request`. It is COMMAND_COUNT if
 * there is nothing to do. */
bool relay_read_command(const cJSON *params, const struct caps *caps,
                        const struct radio_state *state, struct rigctld_request *request,
                        struct command *command, struct outcome *outcome);

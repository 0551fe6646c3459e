/* A local program's conversation, for program.c and serving.c. */
#pragma once

#include "clients/shackctl/tunnel/inside.h"

/* It waits for the station, or for the replies before it. */
struct reply {
    struct reply *next;
    struct rigctld_request request;
    struct rigctld_context context;
    struct text text;
    struct errand *errand; /* NULL once the text is whole */
    nanos due;             /* when to stop waiting, or NEVER */
    bool is_goodbye;
};

enum program_phase { PROGRAM_NEW, PROGRAM_OPEN, PROGRAM_DEPARTED };

struct program {
    struct far_radio *radio;
    int number;
    enum program_phase phase;
    bool input_ended;
    bool has_relayed; /* so the station must be told when it leaves */
    struct text input, output;

    struct rigctld_context context;
    nanos vfo_due;    /* when its own VFO goes to the radio, or NEVER */
    bool vfo_sent;    /* and the station has not answered */
    bool vfo_refused; /* by the station, since the program's last command */
    bool misled;      /* the radio is not where the program was told that it is */

    struct reply *first, *last;
    size_t reply_count;
};

/* program.c */

struct reply *program_add_reply(struct program *program, const struct rigctld_request *request);
void program_depart(struct program *program, bool on_purpose);

/* serving.c */

/* False, having done nothing for the request, if it must wait for the station's answers. */
bool program_serve(struct program *program, const struct rigctld_request *request);

/* Hands the program's choice of VFO, if it has one, to the station. */
void program_commit_vfo(struct program *program);
/* Its time starts again. */
void program_restart_vfo(struct program *program);

/* The errands that the station has yet to answer. */
size_t program_errands(const struct program *program);

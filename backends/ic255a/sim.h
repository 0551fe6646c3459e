/* The simulated IC-255A. sim.c is its front panel, and sim_socket.c its side of the bus. */
#pragma once

#include "backends/simulator.h"

#define SIM_SIGNALS_MAX 64
#define SIM_LOWEST_KHZ 143800
#define SIM_HIGHEST_KHZ 148195

enum sim_cpu { SIM_CPU_FAST, SIM_CPU_SLOW, SIM_CPU_COUNT };

struct sim_needs {
    nanos address; /* a shorter one is missed */
    nanos setup; /* RT after a shorter rest is a violation; 0 also lets lines change in any order */
};

struct ic255a_sim_settings {
    enum sim_cpu cpu;
    struct sim_needs needs[SIM_CPU_COUNT];
    nanos handshake;
    nanos patience;
    freq_t step;
    bool retune_keyed;
    freq_t carrier;
};

enum socket_state {
    SOCKET_IDLE,
    SOCKET_AWAIT_RT,
    SOCKET_ANSWERING,
    SOCKET_AWAIT_RT_LOW,
    SOCKET_RELEASING,
    SOCKET_HUNG,
};

enum sim_dv { SIM_DV_NORMAL, SIM_DV_STUCK, SIM_DV_DEAD };

struct ic255a_sim {
    struct port *port;
    const struct ic255a_sim_settings *settings;
    struct sim_view view;
    bool powered, mic, signal;
    freq_t signals[SIM_SIGNALS_MAX];
    size_t signal_count;

    /* What the controls have made of the radio. */
    enum sim_cpu cpu;
    nanos handshake;
    enum sim_dv dv_fault;
    int hang_at;     /* the change of DV, from 1, that never comes; 0 for none */
    char garbage[6]; /* hex digits that are sent in place of the true answer, or empty */
    bool ignores_writes;

    line_mask seen;
    nanos bus_changed; /* when DBC or the data last did */

    /* The transaction in hand. */
    enum socket_state state;
    int handshakes; /* finished so far; the first is the acknowledgement */
    bool writing;
    bool dv;
    bool excused; /* a control has upset it, so the computer is not to blame */
    char answer[6];
    int written_khz;
};

extern const struct simulator ic255a_simulator;

void ic255a_socket_lines(struct ic255a_sim *sim, line_mask active);
void ic255a_socket_deadline(struct ic255a_sim *sim);

/* Forgets the transaction and lets go of the bus. */
void ic255a_socket_reset(struct ic255a_sim *sim);

/* Brings the DV line up to date after a change of power or of dv_fault. */
void ic255a_socket_show_dv(struct ic255a_sim *sim);

bool ic255a_sim_can_tune(const struct ic255a_sim *sim, freq_t freq);

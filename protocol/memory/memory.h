/* One memory: a channel, and all else that a row of CHIRP's CSV says about it. */
#pragma once

#include "protocol/caps.h"
#include "protocol/channel.h"

#define MEMORIES_MAX 10000 /* of one radio */
#define MEMORY_NUMBER_MAX 99999
#define MEMORY_COMMENT_SIZE 501
#define MEMORY_EXTRA_SIZE 16
#define TONE_MIN 300   /* tenths of Hz */
#define TONE_MAX 30000 /* a 1750 Hz burst counts too */

/* CHIRP's columns that shackd keeps only so as to give them back. */
enum extra {
    EXTRA_TONE_MODE,
    EXTRA_R_TONE,
    EXTRA_C_TONE,
    EXTRA_DCS,
    EXTRA_DCS_POLARITY,
    EXTRA_RX_DCS,
    EXTRA_CROSS_MODE,
    EXTRA_MODE, /* where it says more than the channel's mode: "NFM" on a radio with only FM */
    EXTRA_STEP,
    EXTRA_PRIORITY, /* "P" in the Skip column */
    EXTRA_POWER,
    EXTRA_URCALL,
    EXTRA_RPT1CALL,
    EXTRA_RPT2CALL,
    EXTRA_DVCODE,
    EXTRA_COUNT
};

struct memory {
    struct channel channel; /* not rounded to the radio's step; a recall does that */
    bool skip;              /* a scan of the memories passes over it */
    char comment[MEMORY_COMMENT_SIZE];
    char extras[EXTRA_COUNT][MEMORY_EXTRA_SIZE]; /* empty for CHIRP's default */
};

/* A radio with one FM mode takes narrow FM as that. */
void memory_set_mode(struct memory *memory, enum mode mode, const struct caps *caps);

/* Sets the access tone, and CHIRP's tone columns to match. */
void memory_set_tone(struct memory *memory, int tone);

/* "88.5" */
struct freq_text tone_text(int tone);
/* False unless `freq` is 0, for none, or lies from TONE_MIN to TONE_MAX. */
bool tone_from_freq(freq_t freq, int *tone);

/* Copies a name or a comment without the blanks around it. Control characters become spaces, except
 * that a comment keeps its line ends. Fails if it is too long. */
bool memory_set_name(struct memory *memory, const char *name, struct outcome *outcome);
bool memory_set_comment(struct memory *memory, const char *comment, struct outcome *outcome);

/* Parts of a radio's state, in words. */
#pragma once

#include "clients/shackctl/session.h"

typedef void wording(const cJSON *state, struct text *out);

wording word_freq, word_output, word_mode, word_vfo, word_split, word_rit, word_xit, word_shift;

/* "receiving", "transmitting", "offline" and so on. */
wording word_activity;

/* Whatever is out of the ordinary: split, offsets, the transmitter's owner, causes. */
wording word_notes;

/* Writes the whole state for --json, and otherwise the part. False for a NULL state, so that a
 * command can pass on what session_call gave it. */
bool say_state(struct session *session, const cJSON *state, wording *part);

/* What commands share: reading their words, and asking about their radio. */
#pragma once

#include "clients/shackctl/command.h"
#include "protocol/freq_spelling.h"

#define VALUE_SIZE 128

/* Takes the next word. NULL if none is left. */
const char *order_take(struct order *order);

/* Takes all that is left as one value, so that 7,030 MHz needs no quotes. */
void order_take_rest(struct order *order, char value[VALUE_SIZE]);

/* Takes all that is left as an offset or a width, where a bare number is Hz. `wanted` says what
 * may stand here, as in "on, off or an offset such as -120". */
bool order_take_hz(struct session *session, struct order *order, const char *wanted,
                   struct typed_freq *typed);

/* Refuses a bare number that is less than the radio's step: by "+2", kHz are meant. */
bool order_check_unit(struct session *session, const struct order *order,
                      const struct typed_freq *typed);

/* Refuses a word that is left over. */
bool order_check_finished(struct session *session, const struct order *order);

/* Fails the session for a value that could not be read. */
bool fail_to_read(struct session *session, const struct outcome *outcome);

/* These take the next word only if it is `word`, "on" or "off", or "A" or "B". */
bool order_take_word(struct order *order, const char *word);
bool order_take_switch(struct order *order, bool *on);
const char *order_take_vfo(struct order *order);

bool switch_parse(const char *word, bool *on);

/* {"radio": NAME}, or {} for a NULL radio. */
cJSON *params_for(const cJSON *radio);

/* The radio's state. That it is offline is a failure: what is remembered may be out of date. */
const cJSON *order_state(struct session *session, const struct order *order);
bool check_online(struct session *session, const cJSON *state);

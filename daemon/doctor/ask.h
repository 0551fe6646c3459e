/* Talking to the user. It all goes to standard error, which leaves standard output for a report. */
#pragma once

#include "protocol/base.h"

#define ANSWER_SIZE 400

/* Writes a paragraph, folded to fit a terminal. */
void say(const char *format, ...) PRINTF_LIKE(1);
void say_refusal(const char *cause);

/* An empty answer takes `fallback`, which may be empty too. False at the end of input. */
bool ask_text(const char *question, const char *fallback, char answer[ANSWER_SIZE]);

/* *yes comes in as the default. False at the end of input. */
bool ask_yes_or_no(const char *question, bool *yes);

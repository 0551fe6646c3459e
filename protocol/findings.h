/* The doctor's report, which passes from `shackd --doctor` to `shackctl doctor` as JSON. */
#pragma once

#include <cJSON.h>

#include "protocol/text.h"

enum verdict { VERDICT_OK, VERDICT_NOTE, VERDICT_WARNING, VERDICT_TROUBLE };

struct finding {
    enum verdict verdict;
    char radio[32]; /* empty for the station as a whole */
    char check[24]; /* a fixed word for programs, such as "port_busy" */
    char message[640];
    char fix[640]; /* may be empty */
};

/* All zeroes is an empty list. */
struct findings {
    struct finding *items;
    size_t count;
};

/* The result lasts until the next is added. */
struct finding *findings_add(struct findings *findings, enum verdict verdict, const char *radio,
                             const char *check, const char *format, ...) PRINTF_LIKE(5);

/* Splits a message of the form "cause; fix". */
struct finding *findings_add_explained(struct findings *findings, enum verdict verdict,
                                       const char *radio, const char *check, const char *message);

void finding_advise(struct finding *finding, const char *format, ...) PRINTF_LIKE(2);

size_t findings_troubles(const struct findings *findings);

/* For people: a line for each finding and each fix. */
void findings_print(const struct findings *findings, struct text *out);
void findings_print_total(const struct findings *findings, struct text *out);

/* The members "troubles" and "findings" of a JSON object. Reading appends. */
void findings_write(const struct findings *findings, struct text *out);
bool findings_read(struct findings *findings, const cJSON *object);

void findings_free(struct findings *findings);

/* The usual ways in which an EPROM's last byte guards the rest. */
#pragma once

#include "protocol/outcome.h"

enum algorithm {
    ALGORITHM_SUM,
    ALGORITHM_NEGATED,
    ALGORITHM_COMPLEMENT,
    ALGORITHM_XOR,
    ALGORITHM_COUNT
};

typedef unsigned algorithm_set;

#define ALGORITHM_BIT(algorithm) (1U << (algorithm))

extern const char *const algorithm_names[ALGORITHM_COUNT];

/* Those that explain the last byte of an unpatched dump. Fails if there is none. */
bool checksum_learn(const uint8_t *dump, size_t size, algorithm_set *fitting,
                    struct outcome *outcome);

/* Sets the last byte. Fails, having changed nothing, if the candidates give different ones. */
bool checksum_mend(uint8_t *image, size_t size, algorithm_set candidates, struct outcome *outcome);

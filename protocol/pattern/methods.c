#include "protocol/json/methods.h"

const struct method pattern_methods[] = {
    { 0 },
};

#include "protocol/json/methods.h"

const struct method keyer_methods[] = {
    { 0 },
};

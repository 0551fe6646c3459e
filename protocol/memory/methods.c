#include "protocol/json/methods.h"

const struct method memory_methods[] = {
    { 0 },
};

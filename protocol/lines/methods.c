#include "protocol/json/methods.h"

const struct method lines_methods[] = {
    { 0 },
};

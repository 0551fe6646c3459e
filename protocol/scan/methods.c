#include "protocol/json/methods.h"

const struct method scan_methods[] = {
    { 0 },
};

/* shacksim's help, made from the models' own tables. */
#pragma once

#include "backends/model.h"

/* The usage, then the list of models or, if `model` is not NULL, its settings and controls. */
void help_print(const struct model *model);

void help_print_controls(const struct model *model);

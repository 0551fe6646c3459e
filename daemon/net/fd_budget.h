/* Shares the limit on open files among the radios and the ports' clients, and raises it as far as
 * the system allows. */
#pragma once

#include "daemon/config/config.h"

/* For clients with no rights, and as many that are being closed, beside max_clients. */
size_t fd_budget_strangers(const struct config *config);

/* How many clients the plain TCP ports may have: max_clients, or fewer with a warning. */
size_t fd_budget_clients(const struct config *config);

/* The same for web_port, which gets what the others leave. */
size_t fd_budget_visitors(const struct config *config, size_t wanted);

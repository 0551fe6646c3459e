/* The program that has one radio's virtual serial port open. */
#pragma once

#include "daemon/net/session.h"

struct session *kenwood_session_create(struct transport *transport, struct station *station,
                                       struct radio *radio, const char *name);

/* --dry-run and --export, which send nothing and need no daemon. */
#pragma once

#include "clients/shackctl/session.h"
#include "protocol/pattern/beacon.h"

bool is_rehearsal(const struct session *session);
bool rehearse(struct session *session, const struct beacon *beacon);

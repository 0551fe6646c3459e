/* The stations that this user has met over wss://, with their fingerprints and tokens. */
#pragma once

#include "clients/shackctl/remote/target.h"

/* All zeroes is an empty list. */
struct hosts {
    struct target *entries;
    size_t count;
};

/* `text` is UTF-8 with LF. A failure's message starts with the line's number. */
bool hosts_parse(const char *text, struct hosts *hosts, struct outcome *outcome);
void hosts_print(const struct hosts *hosts, struct text *out);

/* A file that is not there is an empty list. The caller frees `entries`, also after a failure. */
bool hosts_load(struct hosts *hosts, struct outcome *outcome);

/* Fills in the fingerprint and the token where the target has none. */
bool hosts_recall(struct target *target, struct outcome *outcome);

bool hosts_remember(const struct target *target, struct outcome *outcome);

/* Leaves the remembered token as it is. */
bool hosts_remember_fingerprint(const struct target *target, struct outcome *outcome);

/* Fails if it is not known. */
bool hosts_forget(const struct target *target, struct outcome *outcome);

/* Reads a small text file, however an editor saved it. Returns 0 or errno. */
int secret_file_read(const char *path, struct text *text);

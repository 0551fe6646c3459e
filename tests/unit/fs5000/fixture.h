/* Corrected profiles, as an owner would make them. */
#pragma once

/* The default profile with the first `old` replaced. It lasts until the next call. */
const char *profile_with(const char *old, const char *replacement);

/* The keys of an FS5000 that uses that profile, from a file that is removed at exit. */
const char *keys_with_profile(const char *old, const char *replacement);

/* WSPR's plain (type 1) message: a call sign, a locator and a power, as 162 tones. */
#pragma once

#include "protocol/freq.h"

#define WSPR_SYMBOLS 162
#define WSPR_SYMBOL_TIME INT64_C(682666667) /* 8192/12000 s */
#define WSPR_TONE_SPACING INT64_C(1464844)  /* 12000/8192 Hz */
#define WSPR_SLOT (120 * SECONDS)
#define WSPR_START_IN_SLOT SECONDS
#define WSPR_DBM_MAX 60

/* Each symbol is 0 to 3, the lowest tone first. Of a six-character locator, four are sent. */
bool wspr_encode(const char *call, const char *locator, int dbm, uint8_t symbols[WSPR_SYMBOLS],
                 struct outcome *outcome);

/* "23", "23 dBm", "200 mW" or "5W". Watts are rounded to the nearest dB. */
bool wspr_parse_power(const char *text, int *dbm, struct outcome *outcome);

/* The middle of the WSPR window of a band such as "30m". */
bool wspr_band_centre(const char *band, freq_t *centre, struct outcome *outcome);

/* Fails for a receiver's dial frequency, where nobody would hear the signal. */
bool wspr_check_not_dial(freq_t centre, struct outcome *outcome);

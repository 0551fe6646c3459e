/* The forms in which programmers keep an EPROM's image: binary, plain hex text and Intel HEX. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

/* Tells the form by the contents, which must be `size` bytes of image. Gaps in Intel HEX are FF, as
 * in an erased chip. */
bool eprom_decode(const struct text *file, uint8_t *image, size_t size, struct outcome *outcome);

typedef void eprom_encoder(const uint8_t *image, size_t size, struct text *out);

eprom_encoder eprom_as_binary, eprom_as_hex_text, eprom_as_intel_hex;

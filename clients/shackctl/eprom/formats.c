#include "clients/shackctl/eprom/formats.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/image/hex.h"
#include "protocol/saved_text.h"

#define BYTES_A_LINE 16
#define DIGITS "0123456789ABCDEFabcdef"
#define SEPARATORS " \t\n,"

static bool refuse_size(size_t found, size_t size, struct outcome *outcome)
{
    return outcome_fail(outcome, REASON_INVALID,
                        "it holds %zu bytes, not %zu; read the chip again, or give --size", found,
                        size);
}

static bool decode_intel_hex(const struct text *file, uint8_t *image, size_t size,
                             struct outcome *outcome)
{
    struct hex_image hex;

    if (!hex_read(text_string(file), file->length, &hex, outcome))
        return false;
    memset(image, 0xFF, size);
    bool fits = hex_flatten(&hex, image, size, outcome);
    hex_free(&hex);
    return fits;
}

/* A word is pairs of digits, or the address of the next byte and a colon. */
static bool take_word(const char *word, size_t length, struct text *bytes, struct outcome *outcome)
{
    size_t prefix = word[0] == '0' && (word[1] == 'x' || word[1] == 'X') ? 2 : 0;
    size_t end = prefix + strspn(word + prefix, DIGITS);

    if (end > prefix && end + 1 == length && word[end] == ':')
        return strtoul(word, NULL, 16) == bytes->length ||
               outcome_fail(outcome, REASON_INVALID, "the address %.*s should be %04zX", (int)end,
                            word, bytes->length);
    if (end != length || end == prefix || end % 2 != 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.*s\" is not pairs of hex digits; give a binary, Intel HEX, or "
                            "only the bytes as text",
                            length < 20 ? (int)length : 20, word);
    for (size_t at = prefix; at < end; at += 2)
        text_add_char(bytes, (char)strtoul((char[]){ word[at], word[at + 1], '\0' }, NULL, 16));
    return true;
}

static bool read_hex_text(const char *at, struct text *bytes, struct outcome *outcome)
{
    for (int line = 1; *at;) {
        size_t length = strcspn(at, SEPARATORS);

        if (length == 0)
            line += *at++ == '\n';
        else if (*at == ';' || *at == '#')
            at += strcspn(at, "\n");
        else if (take_word(at, length, bytes, outcome))
            at += length;
        else
            return outcome_fail(outcome, outcome->reason, "line %d: %s", line, outcome->message);
    }
    return true;
}

static bool is_text(const struct text *text)
{
    for (size_t i = 0; i < text->length; i++) {
        if ((unsigned char)text->data[i] < '\t')
            return false;
    }
    return true;
}

static bool decode_hex_text(const struct text *file, uint8_t *image, size_t size,
                            struct outcome *outcome)
{
    struct text text = { 0 };
    struct text bytes = { 0 };
    bool decoded = false;

    saved_text_decode(text_string(file), file->length, &text);
    if (file->length < size || !is_text(&text))
        refuse_size(file->length, size, outcome);
    else if (read_hex_text(text_string(&text), &bytes, outcome))
        decoded = bytes.length == size || refuse_size(bytes.length, size, outcome);
    if (decoded)
        memcpy(image, text_string(&bytes), size);
    text_free(&text);
    text_free(&bytes);
    return decoded;
}

/* Half an image as text is as long as a whole one as binary. */
static bool is_all_hex_digits(const struct text *file)
{
    return strspn(text_string(file), DIGITS SEPARATORS "\r") == file->length;
}

bool eprom_decode(const struct text *file, uint8_t *image, size_t size, struct outcome *outcome)
{
    bool may_be_binary = file->length == size && !is_all_hex_digits(file);

    if (hex_recognise(text_string(file), file->length) && (!may_be_binary || is_text(file)))
        return decode_intel_hex(file, image, size, outcome);
    if (!may_be_binary)
        return decode_hex_text(file, image, size, outcome);
    memcpy(image, text_string(file), size);
    return true;
}

void eprom_as_binary(const uint8_t *image, size_t size, struct text *out)
{
    text_add_bytes(out, image, size);
}

void eprom_as_hex_text(const uint8_t *image, size_t size, struct text *out)
{
    for (size_t i = 0; i < size; i++)
        text_printf(out, "%02X%s", image[i],
                    (i + 1) % BYTES_A_LINE == 0 || i + 1 == size ? "\r\n" : " ");
}

void eprom_as_intel_hex(const uint8_t *image, size_t size, struct text *out)
{
    hex_write(image, size, 0, out);
}

/* Mends the checksum of a patched EPROM image. It needs no daemon. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/shackctl/eprom/checksum.h"
#include "clients/shackctl/eprom/formats.h"
#include "clients/shackctl/files.h"
#include "clients/shackctl/order.h"
#include "protocol/number.h"

#define SIZE_27C256 32768
#define SIZE_LEAST 256
#define SIZE_MOST 524288
#define FILE_MOST ((size_t)16 * 1024 * 1024)

static const struct {
    const char *ending;
    eprom_encoder *encode;
} forms[] = {
    { ".bin", eprom_as_binary },
    { ".txt", eprom_as_hex_text },
    { ".hex", eprom_as_intel_hex },
};

struct repair {
    const char *dump_path, *patched_path; /* the second may be NULL */
    size_t size;
    uint8_t *dump, *patched;
    algorithm_set algorithms;
    size_t changed; /* bytes, the last apart */
    struct text outputs[COUNT_OF(forms)];
};

static bool blame(struct session *session, const char *path, const struct outcome *outcome)
{
    return session_fail(session,
                        outcome->reason == REASON_UNSUPPORTED ? STATUS_REFUSED : STATUS_USAGE,
                        outcome->reason, "%s: %s", path, outcome->message);
}

static bool read_size(struct session *session, size_t *size)
{
    const char *given = session_option(session, "--size=");
    int number = 0;

    if (!given)
        return true;
    if (!whole_number_parse(given, SIZE_LEAST, SIZE_MOST, &number))
        return usage_fail(session, "--size takes %d to %d bytes, not \"%.40s\"", SIZE_LEAST,
                          SIZE_MOST, given);
    *size = (size_t)number;
    return true;
}

static bool load(struct session *session, const char *path, uint8_t *image, size_t size)
{
    struct text file = { 0 };
    struct outcome outcome;
    bool loaded = file_read(session, path, FILE_MOST, &file) &&
                  (eprom_decode(&file, image, size, &outcome) || blame(session, path, &outcome));

    text_free(&file);
    return loaded;
}

static bool learn(struct session *session, struct repair *repair)
{
    const char *chosen = session_option(session, "--algorithm=");
    struct outcome outcome;

    if (!checksum_learn(repair->dump, repair->size, &repair->algorithms, &outcome))
        return blame(session, repair->dump_path, &outcome);
    if (!chosen)
        return true;
    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (strcasecmp(chosen, algorithm_names[each]) != 0)
            continue;
        repair->algorithms &= ALGORITHM_BIT(each);
        return repair->algorithms != 0 ||
               session_fail(session, STATUS_REFUSED, REASON_UNSUPPORTED,
                            "%s does not fit %s; leave --algorithm out to see which do", chosen,
                            repair->dump_path);
    }
    return usage_fail(session,
                      "--algorithm takes sum, negated-sum, complemented-sum or xor, not \"%.40s\"",
                      chosen);
}

/* Writing */

static void name_outputs(const struct session *session, struct repair *repair)
{
    const char *given = session_option(session, "--out=");
    const char *base = given ? given : repair->patched_path;
    const char *dot = strrchr(base, '.');
    bool drops_ending = !given && dot && dot > base && dot[-1] != '/' && !strchr(dot, '/');

    for (size_t i = 0; i < COUNT_OF(forms); i++)
        drops_ending |= dot && strcasecmp(dot, forms[i].ending) == 0;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        text_add_bytes(&repair->outputs[i], base,
                       drops_ending ? (size_t)(dot - base) : strlen(base));
        text_printf(&repair->outputs[i], "%s%s", given ? "" : "-mended", forms[i].ending);
    }
}

/* Through links too. */
static bool is_input(const struct stat *output, const char *path)
{
    struct stat input;
    int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input);

    return !failed && input.st_dev == output->st_dev && input.st_ino == output->st_ino;
}

static bool check_outputs(struct session *session, const struct repair *repair, bool confirmed)
{
    const char *existing = NULL;

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *path = text_string(&repair->outputs[i]);
        struct stat output;

        if (stat(path, &output) != 0)
            continue;
        if (is_input(&output, repair->dump_path) || is_input(&output, repair->patched_path))
            return usage_fail(session,
                              "%s is an input, and is never overwritten; give another --out", path);
        existing = existing ? existing : path;
    }
    return !existing || confirmed ||
           session_fail(session, STATUS_REFUSED, REASON_UNCONFIRMED,
                        "%s exists; add --confirm to replace it, or give another --out", existing);
}

static bool mend(struct session *session, struct repair *repair, bool confirmed)
{
    struct outcome outcome;
    bool written = true;

    if (strcmp(repair->patched_path, "-") == 0 && !session_option(session, "--out="))
        return usage_fail(session, "an image from standard input needs --out");
    if (!load(session, repair->patched_path, repair->patched, repair->size))
        return false;
    if (!checksum_mend(repair->patched, repair->size, repair->algorithms, &outcome))
        return blame(session, repair->patched_path, &outcome);
    for (size_t i = 0; i + 1 < repair->size; i++)
        repair->changed += repair->patched[i] != repair->dump[i];
    name_outputs(session, repair);
    if (!check_outputs(session, repair, confirmed))
        return false;
    for (size_t i = 0; written && i < COUNT_OF(forms); i++) {
        struct text contents = { 0 };

        forms[i].encode(repair->patched, repair->size, &contents);
        written = file_write(session, text_string(&repair->outputs[i]), &contents);
        text_free(&contents);
    }
    return written;
}

/* Reporting */

static void report_json(struct session *session, const struct repair *repair)
{
    cJSON *report = cJSON_CreateObject();
    cJSON *algorithms = cJSON_AddArrayToObject(report, "algorithms");

    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (repair->algorithms & ALGORITHM_BIT(each))
            cJSON_AddItemToArray(algorithms, cJSON_CreateString(algorithm_names[each]));
    }
    cJSON_AddNumberToObject(report, "original_checksum", repair->dump[repair->size - 1]);
    if (repair->patched_path) {
        cJSON *files = cJSON_AddArrayToObject(report, "files");

        for (size_t i = 0; i < COUNT_OF(forms); i++)
            cJSON_AddItemToArray(files, cJSON_CreateString(text_string(&repair->outputs[i])));
        cJSON_AddNumberToObject(report, "changed_bytes", (double)repair->changed);
        cJSON_AddNumberToObject(report, "checksum", repair->patched[repair->size - 1]);
    }
    session_say_json(session, report);
    cJSON_Delete(report);
}

static void report_words(struct session *session, const struct repair *repair)
{
    struct text names = { 0 };

    for (enum algorithm each = 0; each < ALGORITHM_COUNT; each++) {
        if (repair->algorithms & ALGORITHM_BIT(each))
            text_printf(&names, "%s%s", names.length ? " and " : "", algorithm_names[each]);
    }
    session_say(session, "%s: its last byte, %02X, fits %s", repair->dump_path,
                repair->dump[repair->size - 1], text_string(&names));
    text_free(&names);
    if (!repair->patched_path)
        return;
    session_say(session, "%s: %zu %s patched; its last byte must be %02X", repair->patched_path,
                repair->changed, repair->changed == 1 ? "byte is" : "bytes are",
                repair->patched[repair->size - 1]);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        session_say(session, "wrote %s", text_string(&repair->outputs[i]));
}

static bool run_eprom(struct session *session, struct order *order)
{
    struct repair repair = { .size = SIZE_27C256 };

    repair.dump_path = order_take(order);
    repair.patched_path = order_take(order);
    if (!repair.dump_path)
        return usage_fail(session, "give the unpatched dump, and then the patched image");
    if (!repair.patched_path && session_option(session, "--out="))
        return usage_fail(session, "--out needs a patched image after the unpatched dump");
    if (!read_size(session, &repair.size))
        return false;
    repair.dump = must_alloc(repair.size);
    repair.patched = must_alloc(repair.size);

    bool done = load(session, repair.dump_path, repair.dump, repair.size) &&
                learn(session, &repair) &&
                (!repair.patched_path || mend(session, &repair, order->confirmed));
    if (done)
        (session->json ? report_json : report_words)(session, &repair);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        text_free(&repair.outputs[i]);
    free(repair.dump);
    free(repair.patched);
    return done;
}

const struct command eprom_commands[] = {
    { .name = "eprom",
      .usage = "ORIGINAL [PATCHED]",
      .radio = RADIO_NONE,
      .max_words = 2,
      .run = run_eprom,
      .options = (const char *const[]){ "--out=", "--algorithm=", "--size=", NULL },
      .summary = "Mend the checksum of a patched control-unit EPROM image",
      .details =
          "It learns the checksum from ORIGINAL, the unpatched dump, and writes the mended\n"
          "image as binary (.bin), hex text (.txt) and Intel HEX (.hex). It reads all three.\n"
          "No daemon is needed, and an input is never overwritten.\n\n"
          "  --out NAME        write NAME.bin and so on, not PATCHED-mended.bin\n"
          "  --algorithm NAME  choose, where several fit the dump\n"
          "  --size BYTES      for another chip than the 27C256 (32768)\n"
          "  --confirm         replace the files of an earlier run\n"
          "\n  shackctl eprom dsu.bin patched.bin\n" },
    { 0 },
};

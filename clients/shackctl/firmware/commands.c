/* Updating the firmware of an FTPLUS. */
#include <signal.h>
#include <string.h>

#include "clients/shackctl/files.h"
#include "clients/shackctl/firmware/progress.h"
#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"
#include "protocol/image/ftplus.h"
#include "protocol/saved_text.h"

#define FUNCTION "update_firmware"

/* Reads and checks the file. `image` is its text, and `lines` what the radio will be sent. */
static bool read_image(struct session *session, const char *path, struct text *image,
                       struct text *lines)
{
    struct text file = { 0 };
    struct outcome outcome;
    bool good = file_read(session, path, FTPLUS_FILE_MAX, &file);

    if (good && !ftplus_image_lines(text_string(&file), file.length, lines, &outcome))
        good =
            session_fail(session, STATUS_REFUSED, outcome.reason, "%s: %s", path, outcome.message);
    if (good)
        saved_text_decode(file.data, file.length, image);
    text_free(&file);
    return good;
}

static bool say_checked(struct session *session, const struct text *lines)
{
    struct hex_image image;

    if (!hex_read(lines->data, lines->length, &image, &session->failure))
        return false;
    cJSON *result = cJSON_CreateObject();
    cJSON_AddNumberToObject(result, "bytes", (double)image.data_bytes);
    cJSON_AddNumberToObject(result, "lines", (double)image.count);
    if (session->json)
        session_say_json(session, result);
    else
        session_say(session, "The image is sound: %zu bytes, sent as %zu lines.", image.data_bytes,
                    image.count);
    cJSON_Delete(result);
    hex_free(&image);
    return true;
}

/* From the start of an update until shackd has looked for the radio again. */
static bool is_away(const cJSON *state)
{
    return strstr(field_text(state, "offline_reason"), "being updated") != NULL;
}

static bool check_may_update(struct session *session, const struct order *order)
{
    const char *name = field_text(order->radio, "name");
    struct outcome outcome;
    const cJSON *function =
        find_named(field(order->radio, "functions"), FUNCTION, "function", &outcome);

    if (!function || *field_text(function, "refusal"))
        return session_fail(session, STATUS_REFUSED, REASON_UNSUPPORTED,
                            "%s has no firmware to update; that takes an FT-757GX with an FTPLUS, "
                            "and cat = ftplus or kenwood",
                            name);
    if (!order->confirmed)
        return session_fail(session, STATUS_REFUSED, REASON_UNCONFIRMED,
                            "the image is sound, but firmware needs --confirm: %s",
                            field_text(function, "warning"));

    const cJSON *state = session_call(session, "get_state", params_for(order->radio));
    if (is_away(state) && !field_is(state, "update", "done") &&
        !field_is(state, "update", "failed"))
        return session_fail(session, STATUS_REFUSED, REASON_BUSY,
                            "%s is being updated already; wait for that, or send stop", name);
    return state != NULL;
}

/* Once writing has begun, a whole firmware is better than half of one. */
static bool leave(struct session *session, const struct order *order, const char *stage)
{
    const char *name = field_text(order->radio, "name");

    if (strcmp(stage, "writing") == 0 || strcmp(stage, "restarting") == 0)
        return session_fail(session, STATUS_CUT_SHORT, REASON_CANCELLED,
                            "shackd carries on with the update, so leave the radio on; shackctl "
                            "stop %s would abandon it",
                            name);
    return session_call(session, "stop", params_for(order->radio)) &&
           session_fail(session, STATUS_CUT_SHORT, REASON_CANCELLED,
                        "the update of %s is called off", name);
}

static void word_updated(const cJSON *state, struct text *out)
{
    text_printf(out, "The firmware of %s is written.", field_text(state, "radio"));
    if (field_number(state, "update_retries") > 0)
        text_add(out, " The line had errors, and the bootloader cannot detect every kind: if the "
                      "radio misbehaves, update it again.");
    if (!field_flag(state, "online"))
        text_printf(out, " Now %s", field_text(state, "offline_reason"));
}

static bool say_updated(struct session *session, const cJSON *state)
{
    cJSON *later = NULL;

    while (is_away(state)) {
        cJSON_Delete(later);
        state = later = session_next_state(session);
    }
    bool said = say_state(session, state, word_updated);
    cJSON_Delete(later);
    return said;
}

static bool update(struct session *session, const struct order *order, const char *image)
{
    struct progress progress;

    if (!check_may_update(session, order) ||
        !session_call(session, "subscribe", params_for(order->radio)))
        return false;
    cJSON *params = params_for(order->radio);
    cJSON_AddStringToObject(params, "name", FUNCTION);
    cJSON_AddStringToObject(cJSON_AddObjectToObject(params, "args"), "image", image);
    cJSON_AddTrueToObject(params, "confirm");

    session_catch_signals(session, (const int[]){ SIGINT, SIGTERM, 0 });
    progress_begin(&progress, session);
    const cJSON *state = session_call(session, "run_function", params);
    progress_end(&progress);
    if (!state && session->interrupted)
        return leave(session, order, progress.stage);
    return say_updated(session, state);
}

static bool run_firmware(struct session *session, struct order *order)
{
    struct text image = { 0 };
    struct text lines = { 0 };

    if (order->word_count == 0)
        return usage_fail(session, "say which file, as in shackctl firmware hf ftplus.hex");
    bool done = read_image(session, order->words[order->word_count - 1], &image, &lines);

    order->word_count--;
    if (done && session_option(session, "--check"))
        done = say_checked(session, &lines);
    else if (done)
        done = command_choose_radio(session, "firmware", order) &&
               (order->word_count == 0 ||
                usage_fail(session, "there is no radio \"%.40s\"", order->words[0])) &&
               update(session, order, text_string(&image));
    text_free(&image);
    text_free(&lines);
    return done;
}

const struct command firmware_commands[] = {
    { .name = "firmware",
      .usage = "[RADIO] FILE [--check] [--confirm]",
      .max_words = 2,
      .run = run_firmware,
      .summary = "Update the firmware of an FTPLUS from an Intel HEX file",
      .details = "The whole file is checked first. --check does only that, and needs no daemon.\n"
                 "Start the update, and when it says so, switch the radio on with PMS held.\n"
                 "Ctrl-C calls it off while it waits; once writing has begun, shackd carries on.\n"
                 "\n  shackctl firmware --check ftplus.hex\n"
                 "  shackctl firmware hf ftplus.hex --confirm\n",
      .options = (const char *const[]){ "--check", NULL } },
    { 0 },
};

#include "protocol/reports/wavelog.h"

#include <string.h>
#include <time.h>

#include "protocol/json/read.h"
#include "protocol/json/write.h"

#define SPACE " \t\r\n"

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

bool wavelog_parse_url(const char *text, struct url *url, struct outcome *outcome)
{
    if (!url_parse(text, url, outcome))
        return false;
    size_t length = strlen(url->path);

    if (!ends_with(url->path, "/api/radio"))
        string_format(url->path + length, sizeof url->path - length, "%s/api/radio",
                      ends_with(url->path, "/index.php") ? "" : "/index.php");
    return true;
}

bool wavelog_parse_key(const char *text, char key[WAVELOG_KEY_SIZE], struct outcome *outcome)
{
    size_t length = 0;

    text += strspn(text, SPACE);
    while (text[length] > ' ' && text[length] <= '~' && !strchr("\"'", text[length]))
        length++;
    if (length == 0 || length >= WAVELOG_KEY_SIZE ||
        text[length + strspn(text + length, SPACE)] != '\0')
        return outcome_fail(outcome, REASON_INVALID,
                            "it must hold the API key and nothing else: one word of at most %d "
                            "ASCII characters, with no quotes",
                            WAVELOG_KEY_SIZE - 1);
    string_format(key, WAVELOG_KEY_SIZE, "%.*s", (int)length, text);
    return true;
}

void wavelog_write(const char *key, const char *radio, const struct tuning *tuning, nanos utc,
                   struct text *out)
{
    time_t seconds = (time_t)(utc / SECONDS);
    struct tm parts;
    char timestamp[32];

    json_open(out, NULL, '{');
    json_string(out, "key", key);
    json_string(out, "radio", radio);
    json_hz(out, "frequency", tuning->tx);
    json_string(out, "mode", logged_mode_name(tuning->tx_mode));
    if (tuning->rx != tuning->tx || tuning->rx_mode != tuning->tx_mode) {
        json_hz(out, "frequency_rx", tuning->rx);
        json_string(out, "mode_rx", logged_mode_name(tuning->rx_mode));
    }
    if (gmtime_r(&seconds, &parts) &&
        strftime(timestamp, sizeof timestamp, "%Y/%m/%d %H:%M", &parts))
        json_string(out, "timestamp", timestamp);
    json_close(out, '}');
}

static const char *quotable(const char *text, const char *key, const char *otherwise)
{
    return *text && !strcasestr(text, key) ? text : otherwise;
}

/* PHP may put its warnings ahead of the JSON. */
static cJSON *parse_body(const struct text *body)
{
    const char *all = text_string(body);
    const char *start = strstr(all, "{\"status\"");
    struct outcome ignored;

    start = start ? start : all;
    return json_parse(start, body->length - (size_t)(start - all), &ignored);
}

void wavelog_judge(const struct wavelog_reply *reply, const char *key, struct verdict *verdict)
{
    cJSON *json = parse_body(&reply->body);
    const char *result = json_member_text(json, "status");
    const char *reason = quotable(json_member_text(json, "reason"), key, "no reason given");
    int status = reply->status;

    if (status / 100 == 2 && strcmp(result, "success") == 0)
        *verdict = (struct verdict){ POST_TAKEN };
    else if (status / 100 == 3)
        verdict_set(
            verdict, POST_REDIRECTED,
            "it redirects to %.150s, and the API key is not sent on; put the logbook's real "
            "address in wavelog_url",
            quotable(reply->location, key, "another address"));
    else if (status == 401 || status == 403 || strcasestr(reason, "api key"))
        verdict_set(verdict, POST_BAD_KEY,
                    "it refuses the API key (HTTP %d: %.100s); put a read and write key in "
                    "wavelog_key_file, and reload",
                    status, reason);
    else if (status == 429)
        verdict_set(verdict, POST_REFUSED, "it wants fewer posts; raise wavelog_interval");
    else if (status >= 500)
        verdict_set(verdict, POST_SERVER_ERROR, "it answers HTTP %d; see the server's own log",
                    status);
    else if (*result)
        verdict_set(
            verdict, POST_REFUSED,
            "it refuses the post (HTTP %d: %.100s); check wavelog_radio and the key's rights",
            status, reason);
    else
        verdict_set(
            verdict, POST_NOT_A_LOGBOOK,
            "its answer (HTTP %d) is not a logbook's; set wavelog_url to the address of the "
            "logbook's front page",
            status);
    cJSON_Delete(json);
}

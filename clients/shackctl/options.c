#include "clients/shackctl/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/command.h"
#include "clients/shackctl/remote/hosts.h"
#include "protocol/freq.h"
#include "protocol/suggest.h"

#define DEFAULT_TIMEOUT (10 * SECONDS)

static bool is_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool *flag_named(const char *word, struct options *options)
{
    const struct {
        const char *name;
        bool *flag;
    } flags[] = {
        { "--json", &options->json }, { "--confirm", &options->confirm },
        { "--help", &options->help }, { "--version", &options->version },
        { "-h", &options->help },     { "--token-in-clear", &options->token_in_clear },
    };

    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (strcmp(word, flags[i].name) == 0)
            return flags[i].flag;
    }
    return NULL;
}

/* If **at is the option `name`, takes its value from the same word or the next. A value that is
 * missing is empty. */
static bool take_value(const char *const **at, const char *name, const char **value)
{
    size_t length = strlen(name);

    if (strncmp(**at, name, length) != 0)
        return false;
    const char *rest = **at + length;

    if (*rest != '\0' && *rest != '=' && name[1] == '-')
        return false;
    *value = *rest != '\0' ? rest + (*rest == '=') : (*at)[1] ? *++*at : "";
    return true;
}

/* Sets *taken. A forgotten value must neither empty a field nor swallow a --dry-run. */
static bool take_own_option(const char *const **at, struct own_options *own, bool *taken,
                            struct outcome *outcome)
{
    for (size_t i = 0; own->names && own->names[i] && !*taken; i++) {
        const char *next = (*at)[1];
        char name[32];

        string_format(name, sizeof name, "%.*s", (int)strcspn(own->names[i], "="), own->names[i]);
        bool is_alone = strcmp(**at, name) == 0;

        if (!strchr(own->names[i], '=')) {
            *taken = is_alone;
            own->values[i] = is_alone ? "" : own->values[i];
        } else if (is_alone && (!next || (next[0] == '-' && next[1] == '-' && next[2] != '\0'))) {
            return outcome_fail(outcome, REASON_INVALID, "%s needs a value after it", name);
        } else {
            *taken = take_value(at, name, &own->values[i]);
        }
    }
    return true;
}

static const char *nearest_option(const char *name, const struct own_options *own)
{
    static const char *const general[] = { "--host",        "--json",       "--timeout",
                                           "--confirm",     "--help",       "--version",
                                           "--fingerprint", "--token-file", "--token-in-clear" };
    const char *names[COUNT_OF(general) + OWN_OPTIONS_MAX];
    size_t count = COUNT_OF(general);

    memcpy(names, general, sizeof general);
    for (size_t i = 0; own->names && own->names[i]; i++)
        names[count++] = own->names[i];
    return suggest(name, names, count);
}

static bool refuse_option(const char *word, const struct options *options, struct outcome *outcome)
{
    const char *command = options->words[0];
    char name[41];

    string_format(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const char *meant = nearest_option(name, &options->own);

    if (strcmp(name, "--token") == 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "other users can read a command line, so a token cannot go there; use "
                            "$SHACKD_TOKEN, --token-file or shackctl remember");
    if (meant && strcmp(meant, name) == 0)
        return outcome_fail(outcome, REASON_INVALID, "%s takes no value", name);
    if (command_any_takes(name) && !command)
        return outcome_fail(outcome, REASON_INVALID,
                            "%s is a command's own option, so put it after the command", name);
    if (command_any_takes(name))
        return outcome_fail(outcome, REASON_INVALID, "%s takes no %s; see shackctl help %s",
                            command, name, command);
    if (meant)
        return outcome_fail(outcome, REASON_INVALID, "there is no option %s; did you mean %.*s?",
                            name, (int)strcspn(meant, "="), meant);
    return outcome_fail(outcome, REASON_INVALID, "there is no option %s; see shackctl %s%s", name,
                        command ? "help " : "--help", command ? command : "");
}

static bool take_option(const char *const **at, struct options *options, struct outcome *outcome)
{
    bool *flag = flag_named(**at, options);
    const char *value;

    if (flag) {
        *flag = true;
        return true;
    }
    if (take_value(at, "-H", &options->host) || take_value(at, "--host", &options->host))
        return options->host[0] != '\0' ||
               outcome_fail(outcome, REASON_INVALID, "-H takes HOST:PORT, as in -H localhost:4530");
    if (take_value(at, "--fingerprint", &options->fingerprint))
        return true;
    if (take_value(at, "--token-file", &options->token_file))
        return options->token_file[0] != '\0' ||
               outcome_fail(outcome, REASON_INVALID, "--token-file takes a file's name");
    if (take_value(at, "--timeout", &value))
        return (decimal_parse(value, SECONDS, &options->timeout) &&
                options->timeout >= MILLISECONDS && options->timeout <= 3600 * SECONDS) ||
               outcome_fail(outcome, REASON_INVALID, "--timeout takes seconds, from 0.001 to 3600");
    /* After a misspelt command, that is the mistake to report. */
    bool taken = options->word_count > 0 && !command_exists(options->words[0]);

    options->own.names = options->word_count > 0 ? command_own_options(options->words[0]) : NULL;
    return take_own_option(at, &options->own, &taken, outcome) &&
           (taken || refuse_option(**at, options, outcome));
}

bool options_parse(const char *const *arguments, struct options *options, struct outcome *outcome)
{
    const char *host = getenv("SHACKD_HOST");
    bool only_words = false;
    size_t count = 0;

    while (arguments[count])
        count++;
    *options = (struct options){ .host = host ? host : "",
                                 .timeout = DEFAULT_TIMEOUT,
                                 .words = must_alloc((count + 1) * sizeof *options->words) };
    for (const char *const *at = arguments; *at; at++) {
        if (only_words || !is_option(*at))
            options->words[options->word_count++] = *at;
        else if (strcmp(*at, "--") == 0)
            only_words = true;
        else if (!take_option(&at, options, outcome))
            return false;
    }
    return true;
}

static bool read_token_file(const char *path, struct target *target, struct outcome *outcome)
{
    struct text text = { 0 };
    int error = secret_file_read(path, &text);
    bool good = error == 0 ? target_set_token(target, text_string(&text), path, outcome)
                           : outcome_fail(outcome, REASON_INVALID,
                                          "cannot read the token in %s: %s", path, strerror(error));

    text_free(&text);
    return good;
}

bool options_target(const struct options *options, struct target *target, struct outcome *outcome)
{
    const char *token = getenv("SHACKD_TOKEN");

    if (!target_parse(options->host, target, outcome))
        return false;
    target->token_in_clear = options->token_in_clear;
    if (options->fingerprint && target->scheme != SCHEME_WSS)
        return outcome_fail(outcome, REASON_INVALID,
                            "--fingerprint needs TLS: give the station as -H wss://HOST");
    if (options->fingerprint && !target_set_fingerprint(target, options->fingerprint, outcome))
        return false;
    if (options->token_file)
        return read_token_file(options->token_file, target, outcome);
    return !token || token[0] == '\0' || target_set_token(target, token, "$SHACKD_TOKEN", outcome);
}

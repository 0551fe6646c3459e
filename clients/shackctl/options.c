#include "clients/shackctl/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/command.h"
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
        { "-h", &options->help },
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

static bool take_own_option(const char *const **at, struct own_options *own)
{
    for (size_t i = 0; own->names && own->names[i]; i++) {
        char name[32];

        string_format(name, sizeof name, "%.*s", (int)strcspn(own->names[i], "="), own->names[i]);
        if (strchr(own->names[i], '=') && take_value(at, name, &own->values[i]))
            return true;
        if (strcmp(**at, own->names[i]) == 0) {
            own->values[i] = "";
            return true;
        }
    }
    return false;
}

static bool refuse_option(const char *word, const struct own_options *own, struct outcome *outcome)
{
    const char *names[6 + OWN_OPTIONS_MAX] = { "--host",    "--json", "--timeout",
                                               "--confirm", "--help", "--version" };
    size_t count = 6;

    for (size_t i = 0; own->names && own->names[i]; i++)
        names[count++] = own->names[i];
    const char *meant = suggest(word, names, count);

    if (meant)
        return outcome_fail(outcome, REASON_INVALID, "there is no option %.40s; did you mean %s?",
                            word, meant);
    return outcome_fail(outcome, REASON_INVALID,
                        "there is no option %.40s; shackctl --help lists them", word);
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
    if (take_value(at, "--timeout", &value))
        return (decimal_parse(value, SECONDS, &options->timeout) &&
                options->timeout >= MILLISECONDS && options->timeout <= 3600 * SECONDS) ||
               outcome_fail(outcome, REASON_INVALID, "--timeout takes seconds, from 0.001 to 3600");
    options->own.names = options->word_count > 0 ? command_own_options(options->words[0]) : NULL;
    return take_own_option(at, &options->own) || refuse_option(**at, &options->own, outcome);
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

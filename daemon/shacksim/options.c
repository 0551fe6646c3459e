#include "daemon/shacksim/options.h"

#include <stdlib.h>
#include <string.h>

#define KEY_SIZE 64

/* A simulator's setting, kept until the model is known. */
struct assignment {
    char key[KEY_SIZE];
    const char *value;
};

struct parser {
    struct options *options;
    const char *config_path;
    const char *radio_name;
    struct assignment *assignments;
    size_t assignment_count;
    struct outcome *outcome;
};

static bool take_model(struct parser *parser, const char *word)
{
    if (parser->options->model)
        return outcome_fail(parser->outcome, REASON_INVALID,
                            "unexpected \"%s\"; a setting is written --KEY VALUE", word);
    parser->options->model = model_find(word);
    if (!parser->options->model)
        return outcome_fail(parser->outcome, REASON_INVALID,
                            "there is no model \"%s\"; shacksim --help lists them", word);
    return true;
}

static void take_value(struct parser *parser, const struct assignment *given)
{
    if (strcmp(given->key, "c") == 0 || strcmp(given->key, "config") == 0)
        parser->config_path = given->value;
    else if (strcmp(given->key, "radio") == 0)
        parser->radio_name = given->value;
    else if (strcmp(given->key, "link") == 0)
        parser->options->link = given->value;
    else if (strcmp(given->key, "device") == 0)
        parser->options->device = given->value;
    else
        parser->assignments[parser->assignment_count++] = *given;
}

/* Takes "--KEY=VALUE", or "--KEY" and the word after it. */
static bool take_option(struct parser *parser, char **words, int *at)
{
    const char *word = words[*at];
    const char *equals = strchr(word, '=');
    struct assignment given = { .value = equals ? equals + 1 : words[++*at] };

    if (!given.value)
        return outcome_fail(parser->outcome, REASON_INVALID,
                            "%s needs a value; shacksim MODEL --help lists the options", word);
    string_copy(given.key, sizeof given.key, word + strspn(word, "-"));
    given.key[strcspn(given.key, "=")] = '\0';
    for (char *hyphen; (hyphen = strchr(given.key, '-'));)
        *hyphen = '_';
    take_value(parser, &given);
    return true;
}

static bool take_words(struct parser *parser, int count, char **words)
{
    bool good = true;

    for (int at = 1; at < count && good; at++) {
        if (strcmp(words[at], "--help") == 0 || strcmp(words[at], "-h") == 0)
            parser->options->request = REQUEST_HELP;
        else if (strcmp(words[at], "--version") == 0)
            parser->options->request = REQUEST_VERSION;
        else if (words[at][0] == '-')
            good = take_option(parser, words, &at);
        else
            good = take_model(parser, words[at]);
    }
    return good;
}

static bool choose_radio(struct parser *parser)
{
    struct options *options = parser->options;
    const char *name = parser->radio_name;

    for (size_t i = 0; i < options->config->radio_count; i++) {
        const struct radio_config *radio = &options->config->radios[i];

        if ((name && strcmp(radio->name, name) != 0) ||
            (options->model && radio->model != options->model))
            continue;
        if (options->radio)
            return outcome_fail(parser->outcome, REASON_INVALID,
                                "%s has both %s and %s; choose one with --radio NAME",
                                parser->config_path, options->radio->name, radio->name);
        options->radio = radio;
    }
    if (!options->radio)
        return outcome_fail(parser->outcome, REASON_INVALID, "%s has no radio%s%s%s%s",
                            parser->config_path, name ? " named " : "", name ? name : "",
                            options->model ? " with model = " : "",
                            options->model ? options->model->name : "");
    if (options->radio->sim_settings)
        return outcome_fail(parser->outcome, REASON_INVALID,
                            "shackd simulates radio %s itself; give it a device or lines in place "
                            "of simulate = yes",
                            options->radio->name);
    options->model = options->radio->model;
    return true;
}

static bool load_config(struct parser *parser)
{
    struct text error = { 0 };

    if (!parser->config_path)
        return !parser->radio_name ||
               outcome_fail(parser->outcome, REASON_INVALID, "--radio needs -c FILE");
    parser->options->config = config_load(parser->config_path, &error);
    if (!parser->options->config)
        outcome_set(parser->outcome, REASON_INVALID, "%s", text_string(&error));
    text_free(&error);
    return parser->options->config && choose_radio(parser);
}

static bool check_connection(const struct options *options, struct outcome *outcome)
{
    const struct model *model = options->model;

    if (!model)
        return outcome_fail(outcome, REASON_INVALID, "name a model; shacksim --help lists them");
    if (options->link && options->device)
        return outcome_fail(outcome, REASON_INVALID, "give --link or --device, not both");
    if (!model->simulator->serial && (!options->radio || options->link || options->device))
        return outcome_fail(outcome, REASON_INVALID,
                            "%s has lines and no serial port; give only -c FILE, with shackd's "
                            "configuration",
                            model->name);
    return true;
}

static bool make_settings(struct parser *parser)
{
    struct options *options = parser->options;
    const struct simulator *simulator = options->model->simulator;

    options->settings = settings_create(&simulator->settings);
    if (options->radio && simulator->suit_driver)
        simulator->suit_driver(options->settings, options->radio->settings);
    for (size_t i = 0; i < parser->assignment_count; i++) {
        const struct assignment *given = &parser->assignments[i];
        const struct setting *row = settings_find(&simulator->settings, given->key);

        if (!row)
            return outcome_fail(parser->outcome, REASON_INVALID,
                                "there is no option --%s; shacksim %s --help lists them",
                                given->key, options->model->name);
        if (!setting_parse(row, given->value, options->settings, parser->outcome))
            return false;
    }
    return true;
}

bool options_parse(int count, char **words, struct options *options, struct outcome *outcome)
{
    struct parser parser = { .options = options, .outcome = outcome };

    parser.assignments = must_alloc((size_t)count * sizeof *parser.assignments);
    bool good = take_words(&parser, count, words);
    if (good && options->request == REQUEST_RUN)
        good = load_config(&parser) && check_connection(options, outcome) && make_settings(&parser);
    free(parser.assignments);
    return good;
}

void options_release(struct options *options)
{
    free(options->settings);
    if (options->config)
        config_destroy(options->config);
}

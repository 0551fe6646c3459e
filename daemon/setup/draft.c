#include "daemon/setup/draft.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/ini_file.h"

static struct answer *find(const struct answers *answers, const char *key)
{
    for (size_t i = 0; i < answers->count; i++) {
        if (strcmp(answers->items[i].key, key) == 0)
            return &answers->items[i];
    }
    return NULL;
}

void answers_set(struct answers *answers, const char *key, const char *value, const char *help)
{
    struct answer *answer = find(answers, key);

    if (!answer) {
        answers->items = must_realloc(answers->items, ++answers->count * sizeof *answer);
        answer = &answers->items[answers->count - 1];
        *answer = (struct answer){ .key = key };
    }
    if (help)
        answer->help = help;
    string_copy(answer->value, sizeof answer->value, value);
}

const char *answers_get(const struct answers *answers, const char *key)
{
    const struct answer *answer = find(answers, key);

    return answer ? answer->value : "";
}

struct draft_radio *draft_add_radio(struct draft *draft, const struct model *model)
{
    draft->radios = must_realloc(draft->radios, ++draft->radio_count * sizeof *draft->radios);
    struct draft_radio *radio = &draft->radios[draft->radio_count - 1];

    *radio = (struct draft_radio){ .model = model };
    return radio;
}

void draft_drop_last_radio(struct draft *draft)
{
    free(draft->radios[--draft->radio_count].answers.items);
}

static void print_answers(const struct answers *answers, struct text *out)
{
    for (size_t i = 0; i < answers->count; i++) {
        const struct answer *answer = &answers->items[i];

        if (answer->value[0] == '\0')
            continue;
        if (answer->help)
            text_printf(out, "; %s\n", answer->help);
        ini_write_entry(answer->key, answer->value, out);
    }
}

static void print_defaults(const struct draft_radio *radio, struct text *out)
{
    const struct settings *table = &radio->model->settings;
    void *defaults = settings_create(table);
    const char *heading = "\n; This model's other settings, at their defaults.\n";

    for (const struct setting *row = table->rows; row && row->key; row++) {
        if (answers_get(&radio->answers, row->key)[0] || !row->fallback)
            continue;
        text_printf(out, "%s;%s = ", heading, row->key);
        setting_print(row, defaults, out);
        text_printf(out, "   ; %s\n", row->help);
        heading = "";
    }
    free(defaults);
}

void draft_print(const struct draft *draft, struct text *out)
{
    text_add(out, "; Written by shackd --setup, and yours to edit. \"shackd --check -c FILE\"\n"
                  "; lists every setting, and \"shackctl doctor -c FILE\" looks for trouble.\n"
                  "\n[daemon]\n");
    print_answers(&draft->daemon, out);
    for (size_t i = 0; i < draft->radio_count; i++) {
        const struct draft_radio *radio = &draft->radios[i];
        const struct guide *guide = radio->model->guide;

        text_printf(out, "\n[radio %s]\n", radio->name);
        if (guide && guide->caution)
            text_printf(out, "; %s\n", guide->caution);
        text_printf(out, "model = %s\n", radio->model->name);
        print_answers(&radio->answers, out);
        print_defaults(radio, out);
    }
}

/* The user has not seen the file, so its name and line numbers would say nothing. */
static void say_mistake(const struct draft *draft, const char *error)
{
    size_t length = strlen(draft->path);

    if (strncmp(error, draft->path, length) == 0)
        error += length + strspn(error + length, ":0123456789");
    say_refusal(error + (error[0] == ' '));
}

struct config *draft_parse(const struct draft *draft)
{
    struct text file = { 0 }, error = { 0 };

    draft_print(draft, &file);
    struct config *config = config_parse(draft->path, file.data, file.length, &error);
    if (!config)
        say_mistake(draft, text_string(&error));
    text_free(&file);
    text_free(&error);
    return config;
}

bool draft_is_sound_so_far(struct draft *draft)
{
    struct draft_radio *radio = &draft->radios[draft->radio_count - 1];

    if (!radio->model->simulator)
        return true;
    /* A simulated radio's keys are all read, but none is missed. */
    answers_set(&radio->answers, "simulate", "yes", NULL);
    struct config *config = draft_parse(draft);
    bool sound = config != NULL;

    answers_set(&radio->answers, "simulate", "", NULL);
    config_destroy(config);
    return sound;
}

void draft_free(struct draft *draft)
{
    while (draft->radio_count > 0)
        draft_drop_last_radio(draft);
    free(draft->radios);
    free(draft->daemon.items);
}

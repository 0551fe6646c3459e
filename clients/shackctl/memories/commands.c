/* `shackctl memories VERB RADIO ...` */
#include <string.h>
#include <strings.h>

#include "clients/shackctl/memories/verbs.h"
#include "protocol/suggest.h"

#define FIELD_OPTIONS                                                                        \
    "--freq=", "--mode=", "--shift=", "--tx=", "--tone=", "--name=", "--comment=", "--skip", \
        "--no-skip"
#define IMPORT_OPTIONS "--dry-run", "--append", "--replace"

static const char *const all_options[] = { FIELD_OPTIONS, IMPORT_OPTIONS, NULL };
static const char *const field_options[] = { FIELD_OPTIONS, NULL };
static const char *const import_options[] = { IMPORT_OPTIONS, NULL };

static const struct verb {
    const char *name;
    memories_verb *run;
    int max_words;
    const char *const *options;
} verbs[] = {
    { "list", memories_list, 0, NULL },
    { "show", memories_show, ANY_NUMBER, NULL },
    { "recall", memories_recall, ANY_NUMBER, NULL },
    { "store", memories_store, ANY_NUMBER, field_options },
    { "edit", memories_edit, ANY_NUMBER, field_options },
    { "delete", memories_delete, ANY_NUMBER, NULL },
    { "swap", memories_swap, ANY_NUMBER, NULL },
    { "import", memories_import, 1, import_options },
    { "export", memories_export, 1, NULL },
};

/* Takes the next word only if it is a verb. */
static const struct verb *take_verb(struct order *order)
{
    for (size_t i = 0; i < COUNT_OF(verbs) && order->word_count > 0; i++) {
        if (strcasecmp(order->words[0], verbs[i].name) == 0) {
            order_take(order);
            return &verbs[i];
        }
    }
    return NULL;
}

static bool refuse_verb(struct session *session, const char *word)
{
    const char *names[COUNT_OF(verbs)];

    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        names[i] = verbs[i].name;
    const char *meant = suggest(word, names, COUNT_OF(verbs));

    if (meant)
        return usage_fail(session, "memories cannot \"%.40s\"; did you mean %s?", word, meant);
    return usage_fail(session,
                      "memories cannot \"%.40s\"; it can list, show, recall, store, edit, delete, "
                      "swap, import and export",
                      word);
}

static bool takes_option(const struct verb *verb, const char *name)
{
    for (const char *const *option = verb->options; option && *option; option++) {
        if (strcmp(*option, name) == 0)
            return true;
    }
    return false;
}

/* A --dry-run that was passed over in silence would do harm. */
static bool check_options(struct session *session, const struct verb *verb)
{
    for (const char *const *option = all_options; *option; option++) {
        if (session_option(session, *option) && !takes_option(verb, *option))
            return usage_fail(session, "memories %s takes no %.*s", verb->name,
                              (int)strcspn(*option, "="), *option);
    }
    return true;
}

static bool run_memories(struct session *session, struct order *order)
{
    const struct verb *verb = take_verb(order);

    if (!command_choose_radio(session, "memories", order)) {
        /* With more to follow, a first word that is no radio was meant as the verb. */
        if (!verb && order->word_count > 1 && session->status == STATUS_USAGE)
            return refuse_verb(session, order->words[0]);
        return false;
    }
    if (!verb)
        verb = take_verb(order);
    if (!verb && order->word_count > 0)
        return refuse_verb(session, order->words[0]);
    if (!verb)
        verb = &verbs[0];
    if (order->word_count > verb->max_words)
        return usage_fail(session, "too many words for memories %s, from \"%.40s\" on", verb->name,
                          order->words[0]);
    return check_options(session, verb) && verb->run(session, order);
}

const struct command memories_commands[] = {
    { .name = "memories",
      .usage = "[VERB] [RADIO] [MEMORY|FILE]",
      .radio = RADIO_NONE,
      .max_words = ANY_NUMBER,
      .run = run_memories,
      .options = all_options,
      .summary = "List, store, recall, import and export memories",
      .details = "MEMORY is a number or a name.\n"
                 "\n"
                 "  list RADIO                    All of them; the default\n"
                 "  show|recall|delete RADIO MEMORY\n"
                 "  store RADIO [NUMBER] [NAME]   The dial, or with --freq a channel of your own\n"
                 "  edit RADIO MEMORY             Change only what the options give\n"
                 "  swap RADIO MEMORY             Exchange it with the dial\n"
                 "  swap RADIO NUMBER NUMBER      Exchange two memories\n"
                 "  import RADIO FILE             CHIRP's CSV; overwrites the numbers that it has\n"
                 "  export RADIO [FILE]           CHIRP's CSV, by default to standard output\n"
                 "\n"
                 "For store and edit: --freq FREQUENCY, --mode MODE, --shift -600k|none,\n"
                 "--tx FREQUENCY|off, --tone 88.5|none, --name TEXT, --comment TEXT, --skip,\n"
                 "--no-skip.\n"
                 "For import: --dry-run changes nothing; --append numbers the rows on from the\n"
                 "last memory; --replace deletes all other memories.\n"
                 "\n"
                 "  shackctl memories store hf 1 FT8 --freq 14.074M --mode usb\n"
                 "  shackctl memories recall hf ft8\n"
                 "  shackctl memories import vhf repeaters.csv --dry-run\n" },
    { 0 },
};

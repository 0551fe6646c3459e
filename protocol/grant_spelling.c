#include "protocol/grant_spelling.h"

#include <string.h>
#include <strings.h>

#include "protocol/json/params.h"

#define BLANKS " \t"
#define WORD_SIZE 128

static bool add_right(const char *name, unsigned *rights, struct outcome *outcome)
{
    static const char *const names[] = { "view", "tune", "transmit", "admin", "all", "none" };
    static const unsigned values[] = { RIGHT_VIEW,  RIGHT_TUNE, RIGHT_TRANSMIT,
                                       RIGHT_ADMIN, RIGHTS_ALL, 0 };

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0) {
            *rights |= values[i];
            return true;
        }
    }
    outcome_set(outcome, REASON_INVALID, "\"%.40s\" is no right", name);
    offer_names(outcome, name, names, COUNT_OF(names));
    return false;
}

static bool parse_list(char *list, unsigned *rights, struct outcome *outcome)
{
    for (const char *name; (name = strsep(&list, ","));) {
        if (*name && !add_right(name, rights, outcome))
            return false;
    }
    return true;
}

/* What could be read two ways is refused, since one of them would grant too much. */
static bool parse_word(char *word, struct grant *grant, struct outcome *outcome)
{
    char *colon = strchr(word, ':');
    unsigned rights = 0;

    if (!colon && grant->count > 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "is \"%.40s\" for %s or for every radio? Join a radio's rights with "
                            "commas and no space, and put those for every radio first",
                            word, grant->radios[grant->count - 1].name);
    if (!colon)
        return parse_list(word, &grant->everywhere, outcome);
    if (colon == word || colon - word >= RADIO_NAME_SIZE || !colon[1])
        return outcome_fail(outcome, REASON_INVALID,
                            "write one radio's rights as hf:tune,transmit, not \"%.40s\"", word);
    *colon = '\0';
    if (!parse_list(colon + 1, &rights, outcome))
        return false;
    if (rights == 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "rights only add up, so %s cannot have none: name the other radios",
                            word);
    return grant_add(grant, word, rights) ||
           outcome_fail(outcome, REASON_LIMIT, "rights may name at most %d radios",
                        GRANT_RADIOS_MAX);
}

bool grant_parse(const char *text, struct grant *grant, struct outcome *outcome)
{
    *grant = (struct grant){ 0 };
    if (!text[strspn(text, BLANKS ",")])
        return outcome_fail(outcome, REASON_INVALID,
                            "name some rights, such as view hf:tune,transmit");
    while (*(text += strspn(text, BLANKS))) {
        size_t length = strcspn(text, BLANKS);
        char word[WORD_SIZE];

        if (length >= sizeof word)
            return outcome_fail(outcome, REASON_LIMIT, "a word of rights may have at most %d bytes",
                                WORD_SIZE - 1);
        string_format(word, sizeof word, "%.*s", (int)length, text);
        if (!parse_word(word, grant, outcome))
            return false;
        text += length;
    }
    return true;
}

static void print_list(unsigned rights, struct text *out)
{
    const char *separator = "";

    if (rights == RIGHTS_ALL || rights == 0) {
        text_add(out, rights ? "all" : "none");
        return;
    }
    for (unsigned right = RIGHT_VIEW; right <= RIGHT_ADMIN; right <<= 1) {
        if (rights & right) {
            text_printf(out, "%s%s", separator, right_name(right));
            separator = ",";
        }
    }
}

void grant_print(const struct grant *grant, struct text *out)
{
    if (grant->everywhere || grant->count == 0)
        print_list(grant->everywhere, out);
    for (size_t i = 0; i < grant->count; i++) {
        text_printf(out, "%s%s:", i > 0 || grant->everywhere ? " " : "", grant->radios[i].name);
        print_list(grant->radios[i].rights, out);
    }
}

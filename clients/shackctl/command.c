#include "clients/shackctl/command.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/remote/commands.h"
#include "protocol/suggest.h"

#define COMMANDS_MAX 128

static const struct {
    const char *title;
    const struct command *commands;
} topics[] = {
    { "Looking", looking_commands },
    { "Tuning", tuning_commands },
    { "Steps, bands and repeaters", stepping_commands },
    { "Transmitting", keying_commands },
    { "Memories", memories_commands },
    { "Scanning", scanning_commands },
    { "Morse", morse_commands },
    { "Beacons", beacons_commands },
    { "Lines", lines_commands },
    { "EPROM images", eprom_commands },
    { "Firmware", firmware_commands },
    { "Access", tokens_commands },
    { "Stations that you trust", remote_commands },
    { "Remote stations", tunnel_commands },
    { "Trouble", doctor_commands },
    { "Everything else", direct_commands },
};

static const char general_help[] =
    "\nOptions, before or after the command:\n"
    "  -H, --host HOST:PORT  The daemon's json_port; else $SHACKD_HOST or localhost:4530\n"
    "  -H wss://HOST:PORT    Its web_port, over TLS; ws:// is the same without TLS\n"
    "  --fingerprint SHA256  Trust only the certificate that has this fingerprint\n"
    "  --token-file FILE     The token; else $SHACKD_TOKEN or the remembered one\n"
    "  --token-in-clear      Let the token leave this computer without TLS, as in a VPN\n"
    "  --json                Print JSON, one value a line\n"
    "  --timeout SECONDS     The longest wait for the connection or a reply; default 10\n"
    "  -h, --help            Show this, or with a command its own help\n"
    "  --version             Show the version\n"
    "\nRADIO may be left out where there is only one. Without a value, a command shows\n"
    "the present one.\n"
    "\nExit codes: 0 done, 1 refused, 2 wrong usage, 3 radio offline, 4 daemon\n"
    "unreachable, 5 the daemon ended the transmission.\n";

static const struct command *find_command(struct session *session, const char *name)
{
    const char *names[COMMANDS_MAX] = { "help" };
    size_t count = 1;

    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        for (const struct command *command = topics[i].commands; command->name; command++) {
            if (strcasecmp(command->name, name) == 0)
                return command;
            if (count < COMMANDS_MAX)
                names[count++] = command->name;
        }
    }
    const char *meant = suggest(name, names, count);

    session_set_failure(session, STATUS_USAGE, REASON_INVALID,
                        "there is no command \"%.40s\"; %s%s%s", name,
                        meant ? "did you mean " : "shackctl --help lists them", meant ? meant : "",
                        meant ? "?" : "");
    return NULL;
}

const char *const *command_own_options(const char *name)
{
    struct session scratch = { 0 };
    const struct command *command = find_command(&scratch, name);

    return command ? command->options : NULL;
}

bool command_exists(const char *name)
{
    return find_command(&(struct session){ 0 }, name) != NULL;
}

static bool takes(const struct command *command, const char *option)
{
    for (const char *const *name = command->options; name && *name; name++) {
        if (strcspn(*name, "=") == strlen(option) && strncmp(*name, option, strlen(option)) == 0)
            return true;
    }
    return false;
}

bool command_any_takes(const char *option)
{
    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        for (const struct command *command = topics[i].commands; command->name; command++) {
            if (takes(command, option))
                return true;
        }
    }
    return false;
}

static void list_commands(FILE *out)
{
    fputs("Usage: shackctl [-H HOST:PORT] [--json] COMMAND [RADIO] [VALUE]\n", out);
    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        fprintf(out, "\n%s:\n", topics[i].title);
        for (const struct command *command = topics[i].commands; command->name; command++)
            fprintf(out, "  %-13s%s\n", command->name, command->summary);
    }
    fputs(general_help, out);
}

bool command_help(struct session *session, const char *name)
{
    if (!name || strcasecmp(name, "help") == 0) {
        list_commands(session->out);
        return true;
    }
    const struct command *command = find_command(session, name);

    if (command)
        fprintf(session->out, "Usage: shackctl %s%s%s\n\n%s.\n%s", command->name,
                *command->usage ? " " : "", command->usage, command->summary, command->details);
    return command != NULL;
}

static bool ask_which_radio(struct session *session, const struct command *command,
                            const cJSON *radios)
{
    struct text names = { 0 };

    for (const cJSON *radio = first_item(radios); radio; radio = radio->next)
        text_printf(&names, "%s%s", names.length > 0 ? ", " : "", field_text(radio, "name"));
    session_set_failure(session, STATUS_USAGE, REASON_UNKNOWN_RADIO,
                        "say which radio (%s): shackctl %s %s", text_string(&names), command->name,
                        command->usage);
    text_free(&names);
    return false;
}

static bool choose_radio(struct session *session, const struct command *command,
                         struct order *order)
{
    const char *word = order->word_count > 0 ? order->words[0] : NULL;
    struct outcome unknown = outcome_ok;

    order->radios = session_call(session, "list_radios", NULL);
    if (!order->radios)
        return false;
    if (!first_item(order->radios))
        return session_fail(session, STATUS_REFUSED, REASON_DENIED,
                            "you may view no radio here; give a token with $SHACKD_TOKEN or "
                            "--token-file, or run shackctl remember");
    order->radio = word ? find_named(order->radios, word, "radio", &unknown) : NULL;
    if (order->radio) {
        order_take(order);
        return true;
    }
    if (command->radio == RADIO_ONE_OR_ALL && order_take_word(order, "all"))
        return true;
    if (command->radio == RADIO_ONE && cJSON_GetArraySize(order->radios) == 1) {
        order->radio = order->radios->child;
        return true;
    }
    if (word && (command->radio == RADIO_ONE_OR_ALL || isalpha((unsigned char)word[0])))
        return session_fail(session, STATUS_USAGE, REASON_UNKNOWN_RADIO, "%s", unknown.message);
    return command->radio == RADIO_ONE_OR_ALL || ask_which_radio(session, command, order->radios);
}

bool command_choose_radio(struct session *session, const char *name, struct order *order)
{
    struct command needing_one = *find_command(session, name);

    needing_one.radio = RADIO_ONE;
    return choose_radio(session, &needing_one, order);
}

static bool check_word_count(struct session *session, const struct command *command,
                             const struct order *order)
{
    return order->word_count <= command->max_words ||
           usage_fail(session, "too many words; usage: shackctl %s %s", command->name,
                      command->usage);
}

/* For "shackctl hf freq": the first word is no command, but the second is. */
static void note_wrong_order(struct session *session, const char *first, const char *second)
{
    struct session scratch = { 0 };
    const struct command *command = second ? find_command(&scratch, second) : NULL;

    if (command && command->radio != RADIO_NONE)
        outcome_set(&session->failure, session->failure.reason,
                    "there is no command \"%.40s\"; a radio comes second, as in shackctl %s %.40s",
                    first, command->name, first);
}

bool command_run(struct session *session, const char *const *words, int word_count, bool confirmed)
{
    struct order order = { .words = words, .word_count = word_count, .confirmed = confirmed };
    const char *name = order_take(&order);

    if (!name)
        return usage_fail(session, "give a command, such as status; shackctl --help lists them");
    if (strcasecmp(name, "help") == 0)
        return command_help(session, order_take(&order));
    const struct command *command = find_command(session, name);

    if (!command) {
        note_wrong_order(session, name, order_take(&order));
        return false;
    }
    if (command->radio != RADIO_NONE && !choose_radio(session, command, &order))
        return false;
    /* Where the radio was left out, a bad first value may really be its name, misspelt. */
    bool may_be_name = order.radio && word_count > 1 && order.words == words + 1 &&
                       isalpha((unsigned char)words[1][0]);

    if (check_word_count(session, command, &order) && command->run(session, &order))
        return true;
    if (may_be_name && session->status == STATUS_USAGE)
        outcome_set(&session->failure, session->failure.reason, "%s (the only radio is %s)",
                    session->failure.message, field_text(order.radio, "name"));
    return false;
}

/* shackd's command line. */
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/doctor/places.h"
#include "daemon/io/failsafe.h"
#include "daemon/io/log.h"
#include "daemon/io/log_writer.h"
#include "daemon/service.h"
#include "daemon/setup/setup.h"
#include "protocol/suggest.h"

#define EXIT_USAGE 2

static const char usage[] =
    "Usage: shackd [-c FILE | --demo] [--check | --safe] [-v | --log-level LEVEL]\n"
    "       shackd --setup [-c FILE] [--probe | --search | --no-probe]\n"
    "       shackd --doctor [-c FILE] [--probe | --search | --no-probe] [--json] [RADIO]\n"
    "\n"
    "Puts old radios on the network, for Hamlib (rigctld) and JSON clients.\n"
    "It runs in the foreground, logs to standard error, and stops on SIGINT or SIGTERM.\n"
    "SIGHUP makes it read the configuration again.\n"
    "\n"
    "  -c, --config FILE      the configuration (default " SYSTEM_CONFIG ")\n"
    "      --demo             run simulated radios instead\n"
    "      --check            print the settings in effect, open nothing, and exit\n"
    "      --safe             unkey every radio, and exit\n"
    "      --setup            ask which radio is where, and write a configuration\n"
    "      --doctor           look for the usual troubles; --json reports them as JSON\n"
    "      --probe            let those two open a port without asking, which pulses RTS and DTR\n"
    "      --search           let them try other baud rates, CAT modes and polarities too\n"
    "      --no-probe         let them only look\n"
    "      --log-level LEVEL  error, warning, info, debug, or trace (each byte and line change)\n"
    "  -v, --verbose          debug; twice, trace\n"
    "  -h, --help             print this help\n"
    "  -V, --version          print the version\n";

enum task { TASK_SERVE, TASK_CHECK, TASK_SAFE, TASK_SETUP, TASK_DOCTOR, TASK_VERSION };

struct options {
    enum task task;
    const char *path;
    bool help;
    bool demo;
    bool has_level;
    enum log_level level;
    struct doctor_options doctor;
};

static const struct option long_options[] = {
    { "config", required_argument, NULL, 'c' },
    { "demo", no_argument, NULL, 'd' },
    { "check", no_argument, NULL, 'k' },
    { "safe", no_argument, NULL, 's' },
    { "setup", no_argument, NULL, 'S' },
    { "doctor", no_argument, NULL, 'D' },
    { "no-probe", no_argument, NULL, 'n' },
    { "probe", no_argument, NULL, 'p' },
    { "search", no_argument, NULL, 'P' },
    { "json", no_argument, NULL, 'j' },
    { "log-level", required_argument, NULL, 'l' },
    { "verbose", no_argument, NULL, 'v' },
    { "help", no_argument, NULL, 'h' },
    { "version", no_argument, NULL, 'V' },
    { 0 },
};

static bool complain(const char *mistake, const char *word)
{
    fprintf(stderr, "shackd: %s%s\n", mistake, word);
    return false;
}

/* `word` may lack its dashes. False if no option is near. */
static bool suggest_option(const char *word)
{
    const char *names[COUNT_OF(long_options) - 1];
    char typed[40];

    word += strspn(word, "-");
    string_format(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = long_options[i].name;
    const char *meant = suggest(typed, names, COUNT_OF(names));

    if (meant)
        fprintf(stderr, "shackd: did you mean --%s?\n", meant);
    return meant != NULL;
}

static bool refuse_word(const char *word)
{
    if (access(word, F_OK) < 0 && !strpbrk(word, "./") && suggest_option(word))
        return false;
    return complain("a configuration file needs -c before it: ", word);
}

static bool take_level(struct options *options, const char *name)
{
    for (enum log_level level = LOG_ERROR; log_level_names[level]; level++) {
        if (strcasecmp(name, log_level_names[level]) == 0) {
            options->has_level = true;
            options->level = level;
            return true;
        }
    }
    return complain("--log-level takes error, warning, info, debug or trace, not ", name);
}

static bool take_task(struct options *options, enum task task)
{
    if (options->task != TASK_SERVE && options->task != task)
        return complain("give only one of --check, --safe, --setup, --doctor and --version", "");
    options->task = task;
    return true;
}

static bool take_leave(struct options *options, enum leave leave)
{
    enum leave *given = &options->doctor.leave;

    if (*given != LEAVE_IF_ASKED && (*given == LEAVE_TO_LOOK) != (leave == LEAVE_TO_LOOK))
        return complain("--no-probe contradicts --probe and --search", "");
    *given = leave > *given ? leave : *given;
    return true;
}

static bool check_doctor_options(const struct options *options)
{
    bool examines = options->task == TASK_SETUP || options->task == TASK_DOCTOR;

    if (examines && options->demo)
        return complain("--demo goes with neither --setup nor --doctor", "");
    if (!examines && options->doctor.leave != LEAVE_IF_ASKED)
        return complain("--probe, --search and --no-probe need --setup or --doctor", "");
    return !options->doctor.json || options->task == TASK_DOCTOR ||
           complain("--json needs --doctor", "");
}

static bool take_option(struct options *options, int letter)
{
    switch (letter) {
    case 'c':
        options->path = optarg;
        return true;
    case 'd':
        options->demo = true;
        return true;
    case 'l':
        return take_level(options, optarg);
    case 'v':
        return take_level(options, options->level >= LOG_DEBUG ? "trace" : "debug");
    case 'k':
        return take_task(options, TASK_CHECK);
    case 's':
        return take_task(options, TASK_SAFE);
    case 'S':
        return take_task(options, TASK_SETUP);
    case 'D':
        return take_task(options, TASK_DOCTOR);
    case 'n':
        return take_leave(options, LEAVE_TO_LOOK);
    case 'p':
        return take_leave(options, LEAVE_TO_PROBE);
    case 'P':
        return take_leave(options, LEAVE_TO_SEARCH);
    case 'j':
        options->doctor.json = true;
        return true;
    case 'h':
        options->help = true;
        return true;
    case 'V':
        return take_task(options, TASK_VERSION);
    default:
        return false; /* getopt has said why */
    }
}

static bool read_options(int argc, char **argv, struct options *options)
{
    for (int letter; (letter = getopt_long(argc, argv, "c:vhV", long_options, NULL)) != -1;) {
        if (letter == '?' && optopt == 0)
            suggest_option(argv[optind - 1]);
        if (!take_option(options, letter))
            return false;
    }
    options->doctor.path = options->path;
    if (options->task == TASK_DOCTOR && optind < argc)
        options->doctor.radio = argv[optind++];
    if (!check_doctor_options(options))
        return false;
    if (optind < argc)
        return refuse_word(argv[optind]);
    return !(options->demo && options->path) || complain("give -c FILE or --demo, not both", "");
}

static const char *config_path(const struct options *options)
{
    return options->path ? options->path : SYSTEM_CONFIG;
}

/* Setup gives an ordinary user a file of their own, which shackd does not read unasked. */
static void advise_on_missing_config(void)
{
    char own[PATH_MAX];

    place_to_read(own);
    if (strcmp(own, SYSTEM_CONFIG) != 0)
        fprintf(stderr, "To use your own, add -c %s\n", own);
    else
        fputs("Write it with shackd --setup, name another with -c, or try shackd --demo.\n",
              stderr);
}

static struct config *load_config(const struct options *options)
{
    struct text error = { 0 };
    struct config *config =
        options->demo ? config_demo() : config_load(config_path(options), &error);

    if (!config)
        fprintf(stderr, "%s\n", text_string(&error));
    if (!config && !options->path && access(SYSTEM_CONFIG, F_OK) < 0)
        advise_on_missing_config();
    text_free(&error);
    return config;
}

static int print_settings(const struct config *config)
{
    struct text settings = { 0 };

    config_print(config, &settings);
    bool printed = (fputs(text_string(&settings), stdout) >= 0 && fflush(stdout) == 0) ||
                   complain("cannot write the settings: ", strerror(errno));

    text_free(&settings);
    return printed ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run(const struct options *options, struct config *config)
{
    const struct service_options service = { options->demo ? NULL : config_path(options),
                                             options->has_level };

    /* The write fails instead. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    failsafe_install();
    log_set_level(options->has_level ? options->level : config->log_level);
    log_writer_start();

    int status =
        options->task == TASK_SAFE ? service_make_safe(config) : service_run(config, &service);
    log_writer_stop();
    return status;
}

int main(int argc, char **argv)
{
    struct options options = { 0 };

    if (!read_options(argc, argv, &options)) {
        fputs("Try shackd --help.\n", stderr);
        return EXIT_USAGE;
    }
    if (options.help || options.task == TASK_VERSION) {
        fputs(options.help ? usage : "shackd " SHACKD_VERSION "\n", stdout);
        return EXIT_SUCCESS;
    }
    if (options.task == TASK_SETUP)
        return setup_run(options.path, options.doctor.leave);
    if (options.task == TASK_DOCTOR)
        return doctor_run(&options.doctor);

    struct config *config = load_config(&options);
    if (!config)
        return EXIT_FAILURE;

    int status = options.task == TASK_CHECK ? print_settings(config) : run(&options, config);
    config_destroy(config);
    return status;
}

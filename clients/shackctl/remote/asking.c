#include "clients/shackctl/remote/asking.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

/* Not standard input, which may carry a file for the command. */
static int open_terminal(void)
{
    return isatty(STDERR_FILENO) ? open("/dev/tty", O_RDWR | O_CLOEXEC) : -1;
}

static void read_answer(int terminal, char *answer, size_t size)
{
    ssize_t count = read(terminal, answer, size - 1);

    answer[count > 0 ? count : 0] = '\0';
    answer[strcspn(answer, "\r\n")] = '\0';
}

bool ask_to_trust(const struct target *target, const char *fingerprint)
{
    int terminal = open_terminal();
    struct target pasted = { 0 };
    struct outcome ignored;
    char answer[256];

    if (terminal < 0)
        return false;
    dprintf(terminal,
            "%s is new to shackctl. Its certificate has the SHA-256 fingerprint\n  %s\n"
            "Compare that with shackd's log, or with shackctl fingerprint at the station.\n"
            "Trust and remember it (yes, no, or paste the fingerprint)? ",
            target->name, fingerprint);
    read_answer(terminal, answer, sizeof answer);
    close(terminal);
    return strcasecmp(answer, "yes") == 0 || (target_set_fingerprint(&pasted, answer, &ignored) &&
                                              strcmp(pasted.fingerprint, fingerprint) == 0);
}

bool ask_for_token(const struct target *target, char *answer, size_t size)
{
    int terminal = open_terminal();
    struct termios usual = { 0 };

    if (terminal < 0)
        return false;
    tcgetattr(terminal, &usual);
    struct termios quiet = usual;

    /* Ctrl-C ends the line instead of the program, so that the echo always comes back. */
    quiet.c_lflag &= ~(tcflag_t)(ECHO | ISIG);
    quiet.c_cc[VEOL] = usual.c_cc[VINTR];
    tcsetattr(terminal, TCSANOW, &quiet);
    dprintf(terminal, "Token for %s (it is not shown; Enter for no new one): ", target->name);
    read_answer(terminal, answer, size);
    tcsetattr(terminal, TCSANOW, &usual);
    dprintf(terminal, "\n");
    close(terminal);
    return answer[0] != '\0';
}

void warn_of_impostor(const struct target *target, const char *fingerprint)
{
    fprintf(stderr,
            "WARNING: THE CERTIFICATE OF %s HAS CHANGED.\n"
            "Somebody may be posing as the station. Nothing was sent to it.\n"
            "  trusted: %s\n  shown:   %s\n"
            "If shackctl fingerprint at the station itself prints the new one, run\n"
            "  shackctl -H %s remember --fingerprint NEW\n",
            target->name, target->fingerprint, fingerprint, target->name);
}

#include "daemon/io/failsafe.h"

#include <signal.h>

static const int fatal_signals[] = { SIGSEGV, SIGBUS,  SIGILL, SIGFPE, SIGABRT,
                                     SIGQUIT, SIGTRAP, SIGSYS, SIGXCPU };

static struct sigaction former_actions[COUNT_OF(fatal_signals)];

/* Each change to the list is one store, so a handler always finds it whole. */
static struct failsafe *volatile first;

static void idle_everywhere(line_mask which)
{
    for (struct failsafe *each = first; each; each = each->next)
        each->idle(each, which);
}

static void on_fatal_signal(int number)
{
    idle_everywhere(KEYING_LINES);
    idle_everywhere(~KEYING_LINES);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        if (fatal_signals[i] != number)
            continue;
        /* A shell starts background jobs with SIGQUIT ignored. Living on with outputs that were
         * changed behind the station's back is worse than ending. */
        if (former_actions[i].sa_handler == SIG_IGN)
            former_actions[i].sa_handler = SIG_DFL;
        sigaction(number, &former_actions[i], NULL);
    }
    raise(number);
}

void failsafe_install(void)
{
    static char spare_stack[64 * 1024]; /* for when the fault is a full stack */
    stack_t stack;
    struct sigaction action = { .sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK };

    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){ .ss_sp = spare_stack, .ss_size = sizeof spare_stack }, NULL);
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &action, &former_actions[i]);
}

void failsafe_add(struct failsafe *failsafe)
{
    failsafe->next = first;
    first = failsafe;
}

void failsafe_remove(struct failsafe *failsafe)
{
    for (struct failsafe *volatile *link = &first; *link; link = &(*link)->next) {
        if (*link == failsafe) {
            *link = failsafe->next;
            return;
        }
    }
}

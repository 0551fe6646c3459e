#include "daemon/io/failsafe.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* These end the process whatever it has inherited. */
static const int faults[] = { SIGSEGV, SIGBUS,  SIGILL, SIGFPE, SIGABRT,
                              SIGQUIT, SIGTRAP, SIGSYS, SIGXCPU };
/* All but these end a process that neither catches nor ignores them. */
static const int harmless[] = { SIGCHLD, SIGCONT, SIGURG, SIGWINCH, SIGTSTP, SIGTTIN, SIGTTOU };

static struct sigaction former_actions[NSIG];

/* Each change to the list is one store, so a handler always finds it whole. */
static struct failsafe *volatile first;

static pthread_t loop_thread;

static void idle_everywhere(line_mask which)
{
    for (struct failsafe *each = first; each; each = each->next) {
        if (each->idle)
            each->idle(each, which);
    }
}

/* Only the first thread to come returns. It sends the loop here too, which could else key again. */
static void take_over(void)
{
    static atomic_flag taken = ATOMIC_FLAG_INIT;

    while (atomic_flag_test_and_set(&taken))
        pause();
    if (!pthread_equal(pthread_self(), loop_thread))
        pthread_kill(loop_thread, SIGABRT);
}

static void on_fatal_signal(int number)
{
    take_over();
    idle_everywhere(KEYING_LINES);
    idle_everywhere(~KEYING_LINES);
    for (struct failsafe *each = first; each; each = each->next) {
        if (each->say_last_words)
            each->say_last_words(each);
    }
    /* A shell starts background jobs with SIGQUIT ignored. Living on with outputs that were changed
     * behind the station's back is worse than ending. */
    if (former_actions[number].sa_handler == SIG_IGN)
        former_actions[number].sa_handler = SIG_DFL;
    sigaction(number, &former_actions[number], NULL);
    raise(number);
}

static bool is_among(int number, const int *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (numbers[i] == number)
            return true;
    }
    return false;
}

static bool is_fatal(int number)
{
    struct sigaction action;

    return is_among(number, faults, COUNT_OF(faults)) ||
           (!is_among(number, harmless, COUNT_OF(harmless)) &&
            sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL);
}

void failsafe_install(void)
{
    static char spare_stack[64 * 1024]; /* for when the fault is a full stack */
    stack_t stack;
    struct sigaction action = { .sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK };

    loop_thread = pthread_self();
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){ .ss_sp = spare_stack, .ss_size = sizeof spare_stack }, NULL);
    sigfillset(&action.sa_mask);
    for (int number = 1; number < NSIG; number++) {
        if (is_fatal(number))
            sigaction(number, &action, &former_actions[number]);
    }
}

int failsafe_start_thread(pthread_t *thread, void *(*run)(void *argument), void *argument)
{
    sigset_t all, before;

    /* A fault whose signal is blocked would bypass the handler. */
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    sigdelset(&all, SIGBUS);
    sigdelset(&all, SIGILL);
    sigdelset(&all, SIGFPE);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(thread, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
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

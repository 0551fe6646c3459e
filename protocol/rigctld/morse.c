#include "protocol/rigctld/morse.h"

#include <string.h>

#include "protocol/morse/code.h"

#define CQRLOG_STOP "\xff" /* the text with which CQRLOG ends a message */

static int order(struct rigctld_call *call, struct keyer_order keyer)
{
    if (morse_max_wpm(call->caps) == 0)
        return RPRT_NOT_AVAILABLE;
    return call_command(call, (struct command){ .kind = COMMAND_KEYER, .keyer = keyer });
}

int serve_send_morse(struct rigctld_call *call)
{
    const char *text = call_arg(call, 0);

    if (strcmp(text + morse_leading_space(text), CQRLOG_STOP) == 0)
        return serve_stop_morse(call);
    return order(call, (struct keyer_order){ .verb = KEYER_SEND, .text = text });
}

int serve_stop_morse(struct rigctld_call *call)
{
    return order(call, (struct keyer_order){ .verb = KEYER_STOP });
}

int serve_wait_morse(struct rigctld_call *call)
{
    return order(call, (struct keyer_order){ .verb = KEYER_WAIT });
}

/* As Hamlib's radios do, it takes the nearest speed that it has. */
int serve_set_keyspd(struct rigctld_call *call)
{
    int most = morse_max_wpm(call->caps);
    int wpm = 0;

    if (most == 0)
        return RPRT_NOT_AVAILABLE;
    if (!call_int(call, 1, 1, 999, &wpm))
        return RPRT_INVALID;
    wpm = wpm < MORSE_WPM_MIN ? MORSE_WPM_MIN : wpm > most ? most : wpm;
    return order(call, (struct keyer_order){ .verb = KEYER_SET_SPEED, .wpm = wpm });
}

int serve_get_keyspd(struct rigctld_call *call)
{
    const struct value *wpm = details_get(&call->state->topics[TOPIC_KEYER], "wpm");

    if (!wpm)
        return RPRT_NOT_AVAILABLE;
    call_value(call, "%d", (int)wpm->number);
    return RPRT_OK;
}

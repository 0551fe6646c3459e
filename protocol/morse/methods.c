#include "protocol/json/methods.h"

#include "protocol/morse/code.h"

// clang-format off
#define KEYER(verb_) COMMAND(.kind = COMMAND_KEYER, .keyer.verb = (verb_))
#define WPM(need, help) \
    PARAM("wpm", param_int, need, help, IN_COMMAND(keyer.wpm), .min = MORSE_WPM_MIN, .max = MORSE_WPM_MAX)

const struct method keyer_methods[] = {
    { .name = "send_morse", KEYER(KEYER_SEND),
      .params = { RADIO_PARAM,
                  PARAM("text", param_text, REQUIRED, "The message. Prosigns are written as <SK>.",
                        IN_COMMAND(keyer.text), .max = MORSE_TEXT_MAX),
                  WPM(OPTIONAL, "Words a minute, for this text. Left out, the keyer's speed.") },
      .help = "Send Morse, or add to what is being sent. It is answered at once." },

    { .name = "wait_morse", KEYER(KEYER_WAIT),
      .params = { RADIO_PARAM },
      .help = "Wait until all Morse has been sent. It fails if the message is cut short." },

    { .name = "stop_morse", KEYER(KEYER_STOP),
      .params = { RADIO_PARAM },
      .help = "Lift the key and drop the message. Unkey, unless the sender had keyed by itself." },

    { .name = "set_morse_speed", KEYER(KEYER_SET_SPEED),
      .params = { RADIO_PARAM, WPM(REQUIRED, "Words a minute.") },
      .help = "Set the keyer's speed. A message under way follows from its next character." },

    { .name = "set_key", KEYER(KEYER_SET_KEY),
      .params = { RADIO_PARAM, PARAM("on", param_on, REQUIRED, "true is key down: RF on.") },
      .help = "Work the key by hand. The transmitter must have been keyed with set_ptt." },

    { 0 },
};
// clang-format on

#include "protocol/json/methods.h"

#include "protocol/json/write.h"

// clang-format off
#define RADIO { "radio", &param_radio, OPTIONAL, "The radio's name. Needed if there are several." }
#define RADIOS { "radio", &param_radio, OPTIONAL, "The radio's name. Left out, all radios." }
#define WHICH_VFO { "vfo", &param_vfo, OPTIONAL, "A or B. Left out, the active one." }
#define OFFSET \
    { "hz", &param_hz, ONE_OF, "The offset. Any but 0 switches it on, unless `on` is given." }, \
    { "on", &param_on, ONE_OF, "The switch. The offset is kept while it is off." }

const struct method methods[] = {
    { .name = "list_radios", .action = ACTION_LIST_RADIOS, .scope = SCOPE_STATION,
      .help = "List the radios and what each can do.",
      .result = "An array with an object for each radio." },

    { .name = "get_state", .action = ACTION_GET_STATE,
      .params = { RADIO },
      .help = "Read the state, from memory and at once." },

    { .name = "subscribe", .action = ACTION_SUBSCRIBE, .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "Ask for a `state` notification now and at each change.",
      .result = "An object whose `subscribed` names the radios that this connection follows." },

    { .name = "unsubscribe", .action = ACTION_UNSUBSCRIBE, .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "End the notifications.",
      .result = "As for subscribe." },

    { .name = "set_freq", .command = COMMAND_SET_FREQ, .vfo = VFO_ACTIVE,
      .params = { RADIO,
                  { "hz", &param_hz, REQUIRED, "The frequency. It is rounded to the radio's step." },
                  WHICH_VFO },
      .help = "Tune. A tuning that is overtaken by a newer one shares that one's outcome." },

    { .name = "set_mode", .command = COMMAND_SET_MODE, .vfo = VFO_ACTIVE,
      .params = { RADIO,
                  { "mode", &param_mode, REQUIRED, "One of the radio's `modes`." },
                  { "passband", &param_passband, OPTIONAL,
                    "The width in Hz. 0, the default, is the mode's normal width; -1 keeps it." },
                  WHICH_VFO },
      .help = "Set the mode. Where only a panel switch sets it, shackd remembers it." },

    { .name = "set_vfo", .command = COMMAND_SET_VFO,
      .params = { RADIO, { "vfo", &param_vfo, REQUIRED, "A or B." } },
      .help = "Choose the VFO to receive on." },

    { .name = "set_split", .command = COMMAND_SET_SPLIT, .vfo = VFO_OTHER,
      .params = { RADIO,
                  { "on", &param_on, REQUIRED, "Whether to work split." },
                  { "tx_vfo", &param_vfo, OPTIONAL, "A or B. Left out, the one not active." },
                  { "tx_hz", &param_hz, OPTIONAL, "A frequency for that VFO." } },
      .help = "Transmit on another VFO. shackd retunes before keying and after unkeying." },

    { .name = "set_rit", .command = COMMAND_SET_RIT,
      .params = { RADIO, OFFSET },
      .help = "Offset the receive frequency." },

    { .name = "set_xit", .command = COMMAND_SET_XIT,
      .params = { RADIO, OFFSET },
      .help = "Offset the transmit frequency." },

    { .name = "set_ptt", .command = COMMAND_SET_PTT,
      .params = { RADIO, { "on", &param_on, REQUIRED, "true keys; false unkeys, whoever keyed." } },
      .help = "Key or unkey the transmitter. It is unkeyed when this connection ends." },

    { .name = "stop", .command = COMMAND_STOP, .scope = SCOPE_ANY_RADIOS,
      .params = { RADIOS },
      .help = "The emergency stop: unkey, whoever keyed, and clear a time-out.",
      .result = "The state; an array of states if it stopped several radios." },

    { .name = "run_function", .command = COMMAND_FUNCTION,
      .params = { RADIO,
                  { "name", &param_function, REQUIRED, "One of the radio's `functions`." },
                  { "args", &param_function_args, OPTIONAL, "Its arguments, by name." },
                  { "confirm", &param_confirm, OPTIONAL, "true, if the function has a `warning`." } },
      .help = "Run something that only this model does." },

    { .name = "rpc.discover", .action = ACTION_DISCOVER, .scope = SCOPE_STATION,
      .help = "Describe these methods.",
      .result = "An OpenRPC document." },

    { 0 },
};
// clang-format on

static void describe_param(struct text *out, const struct param *param)
{
    json_open(out, NULL, '{');
    json_string(out, "name", param->name);
    json_string(out, "description", param->help);
    json_bool(out, "required", param->need == REQUIRED);
    json_raw(out, "schema", param->type->schema);
    json_close(out, '}');
}

static void describe_method(struct text *out, const struct method *method)
{
    json_open(out, NULL, '{');
    json_string(out, "name", method->name);
    json_string(out, "summary", method->help);
    json_string(out, "paramStructure", "by-name");
    json_open(out, "params", '[');
    for (const struct param *param = method->params; param->name; param++)
        describe_param(out, param);
    json_close(out, ']');
    json_open(out, "result", '{');
    json_string(out, "name", "result");
    json_string(out, "description", method->result ? method->result : "The state.");
    json_raw(out, "schema", method->result ? "{}" : "{\"type\":\"object\"}");
    json_close(out, '}');
    json_close(out, '}');
}

void json_discovery(struct text *out, const char *key)
{
    json_open(out, key, '{');
    json_string(out, "openrpc", "1.2.6");
    json_open(out, "info", '{');
    json_string(out, "title", "shackd");
    json_string(out, "version", SHACKD_VERSION);
    json_close(out, '}');
    json_open(out, "methods", '[');
    for (const struct method *method = methods; method->name; method++)
        describe_method(out, method);
    json_close(out, ']');
    json_close(out, '}');
}

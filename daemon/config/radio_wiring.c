#include "daemon/config/radio_wiring.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/pins.h"

static const struct setting place_rows[] = {
    { .key = "device",
      .kind = SETTING_TEXT,
      .offset = offsetof(struct wiring, device),
      .help = "The serial port." },
    { .key = "chip",
      .kind = SETTING_TEXT,
      .offset = offsetof(struct wiring, chip),
      .help = "The GPIO chip's label, name or path." },
    { 0 },
};
static const struct settings places = { place_rows, sizeof(struct wiring) };

static const char *const ptt_names[] = {
    [PTT_NONE] = "none", [PTT_CAT] = "cat",   [PTT_RTS] = "rts",
    [PTT_DTR] = "dtr",   [PTT_GPIO] = "gpio", NULL,
};
static const struct setting ptt_rows[] = {
    { .key = "ptt",
      .kind = SETTING_CHOICE,
      .choices = ptt_names,
      .help = "How shackd keys the transmitter." },
    { 0 },
};
static const struct settings ptt_table = { ptt_rows, sizeof(enum ptt_method) };

void radio_wiring_list_keys(const struct model *model, struct key_list *list)
{
    key_list_add_settings(list, "", &places);
    key_list_add_settings(list, "", &ptt_table);
    key_list_add_lines(list, common_lines);
    key_list_add_lines(list, model->lines);
}

static bool read_places(struct reading *reading, const struct section *section,
                        struct wiring *wiring)
{
    int line = section_line_of(section, "device");
    char *device = wiring->device;

    if (!keys_read(reading, section, "", &places, wiring))
        return false;
    if (strncasecmp(device, "COM", 3) == 0 && isdigit((unsigned char)device[3]))
        return mistake(reading, line,
                       "%.20s is a Windows name: here a serial port is a path such as "
                       "/dev/ttyUSB0, and /dev/serial/by-id lists yours",
                       device);
    if (strncmp(device, "tty", 3) == 0 || strncmp(device, "dev/", 4) == 0)
        return mistake(reading, line, "device takes a path; did you mean %s%.60s?",
                       device[0] == 't' ? "/dev/" : "/", device);
    return device[0] == '\0' || reading_resolve_path(reading, line, device, sizeof wiring->device);
}

static enum ptt_method method_for(const struct pin *pin)
{
    return pin->kind == PIN_RTS ? PTT_RTS : pin->kind == PIN_DTR ? PTT_DTR : PTT_GPIO;
}

static bool is_by_line(enum ptt_method ptt)
{
    return ptt == PTT_RTS || ptt == PTT_DTR || ptt == PTT_GPIO;
}

/* A ptt_line that `ptt` does not use stays wired, so that it is held idle. */
static bool read_ptt(struct reading *reading, const struct section *section,
                     struct radio_config *radio, enum ptt_method *ptt)
{
    struct wiring *wiring = &radio->wiring;
    struct pin *pin = pin_of(wiring, LINE_PTT);
    bool has_line = wiring->wired & LINE_PTT;
    int line = section_line_of(section, "ptt");

    *ptt = has_line ? method_for(pin)
           : radio->sim_settings || radio->model->server
               ? radio->model->natural_ptt(radio->settings)
               : PTT_NONE;
    if (!keys_read(reading, section, "", &ptt_table, ptt))
        return false;
    if (!is_by_line(*ptt) || (radio->sim_settings && !has_line))
        return true;
    if (has_line)
        return *ptt == method_for(pin) ||
               mistake(reading, line,
                       "ptt = %s contradicts ptt_line on line %d: write ptt = %s, or remove "
                       "ptt_line",
                       ptt_names[*ptt], section_line_of(section, "ptt_line"),
                       ptt_names[method_for(pin)]);
    if (*ptt == PTT_GPIO)
        return mistake(reading, line, "ptt = gpio needs a pin, as in ptt_line = GPIO17");
    pins_wire(common_lines, LINE_PTT, wiring);
    pin->kind = *ptt == PTT_RTS ? PIN_RTS : PIN_DTR;
    return true;
}

/* A real radio's device and pins may stay in the file, but the simulator has no use for them. */
static void wire_to_simulator(struct radio_config *radio, enum ptt_method ptt)
{
    line_mask common = (radio->model->simulator->common_lines & ~LINE_PTT) | LINE_INHIBIT |
                       (radio->wiring.wired & LINE_KEY);

    radio->wiring = (struct wiring){ 0 };
    pins_wire(common_lines, common | (is_by_line(ptt) ? LINE_PTT : 0), &radio->wiring);
    pins_wire(radio->model->lines, ~(line_mask)0, &radio->wiring);
}

bool radio_wiring_read(struct reading *reading, const struct section *section,
                       struct radio_config *radio, enum ptt_method *ptt)
{
    if (!read_places(reading, section, &radio->wiring) ||
        !pins_read(reading, section, common_lines, &radio->wiring) ||
        !pins_read(reading, section, radio->model->lines, &radio->wiring) ||
        !read_ptt(reading, section, radio, ptt))
        return false;
    if (radio->sim_settings)
        wire_to_simulator(radio, *ptt);
    return true;
}

/* Two links to one port are the same device. */
static bool claim_device(struct reading *reading, const struct section *section, const char *device)
{
    char real[PATH_MAX];
    char user[64];

    string_format(user, sizeof user, "radio %s", section->name);
    return reading_claim(reading, (struct resource){ realpath(device, real) ? real : device, device,
                                                     user, section_line_of(section, "device") });
}

static bool has_modem_line(const struct wiring *wiring)
{
    for (size_t i = 0; i < LINES_MAX; i++) {
        if (wiring->pins[i].kind != PIN_NONE && wiring->pins[i].kind != PIN_GPIO)
            return true;
    }
    return false;
}

/* rigctld and shackd have the same port by default, so this slip is an easy one. */
static bool check_server(struct reading *reading, const struct section *section,
                         const struct radio_config *radio)
{
    struct server_address server = radio->model->server(radio->settings);
    bool is_here = strcasecmp(server.host, "localhost") == 0 ||
                   strcmp(server.host, "127.0.0.1") == 0 || strcmp(server.host, "::1") == 0;

    if (is_here && server.port == radio->rigctld_port)
        return mistake(reading, section_line_of(section, "rigctld_port"),
                       "radio %s would be its own server on port %d: give shackd's clients "
                       "another, as in rigctld_port = %d",
                       radio->name, server.port, server.port == 4534 ? 4532 : 4534);
    if (radio->wiring.device[0] && !has_modem_line(&radio->wiring))
        return mistake(reading, section_line_of(section, "device"),
                       "the radio's serial port is its server's business: remove device, and set "
                       "host and port");
    return true;
}

bool radio_wiring_check(struct reading *reading, const struct section *section,
                        const struct radio_config *radio)
{
    const struct wiring *wiring = &radio->wiring;

    if (radio->caps.ptt == PTT_CAT && !radio->caps.driver_keys)
        return mistake(reading, section_line_of(section, "ptt"),
                       "this %s cannot be keyed by CAT: use ptt = gpio, rts, dtr or none",
                       radio->model->name);
    if (radio->sim_settings)
        return true;
    if (radio->model->server && !check_server(reading, section, radio))
        return false;
    if (wiring->serial.baud != 0 && wiring->device[0] == '\0')
        return mistake(reading, section->line,
                       "radio %s has no device: add its serial port, as in device = /dev/ttyUSB0, "
                       "or set simulate = yes",
                       radio->name);
    return (wiring->device[0] == '\0' || claim_device(reading, section, wiring->device)) &&
           pins_check(reading, section, radio->model->lines, wiring) &&
           pins_check(reading, section, common_lines, wiring);
}

void radio_wiring_print(const struct radio_config *radio, struct text *out)
{
    if (!radio->sim_settings) {
        keys_print("", &places, &radio->wiring, out);
        pins_print(radio->model->lines, &radio->wiring, out);
        pins_print(common_lines, &radio->wiring, out);
    } else if (radio->wiring.wired & LINE_KEY & ~radio->model->simulator->common_lines) {
        /* Any pin's name gives the simulator a key. */
        text_add(out, "key_line = simulated\n");
    }
    keys_print("", &ptt_table, &radio->caps.ptt, out);
}

#include "backends/ft757gx/panel.h"

void panel_note(struct panel *panel, enum function_id function, enum firmware firmware)
{
    bool exclusive = firmware == FIRMWARE_1_6;

    switch (function) {
    case FUNCTION_SPLIT:
        panel->split = !panel->split;
        panel->clarifier &= !exclusive;
        break;
    case FUNCTION_CLARIFIER:
        panel->clarifier = !panel->clarifier;
        panel->split &= !exclusive;
        break;
    case FUNCTION_TOGGLE_RECALL:
        panel->recalling = !panel->recalling;
        break;
    case FUNCTION_CB_MODE:
        panel->cb = true;
        break;
    case FUNCTION_ASSUME_NORMAL:
    case FUNCTION_RESET_EEPROM:
        *panel = (struct panel){ 0 };
        break;
    default:
        break;
    }
}

const char *panel_doubt(const struct panel *panel)
{
    if (panel->cb)
        return "it is in CB mode, which ignores CAT; leave that at the radio, then run "
               "assume_normal";
    if (panel->split)
        return "its own split is on; run toggle_split, or assume_normal if it is off, then tune";
    if (panel->clarifier)
        return "its own clarifier is on; run toggle_clarifier, or assume_normal if it is off, then "
               "tune";
    if (panel->recalling)
        return "it is in memory recall; run toggle_memory_recall, or assume_normal if it is not, "
               "then tune";
    return NULL;
}

void panel_report(const struct panel *panel, struct driver_port *port)
{
    const char *doubt = panel_doubt(panel);

    report_detail(port, DETAIL_TX_UNKNOWN,
                  doubt ? value_text(doubt) : (struct value){ VALUE_NONE });
    if (doubt)
        report_freq_lost(port);
}

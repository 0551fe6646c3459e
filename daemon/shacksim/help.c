#include "daemon/shacksim/help.h"

#include <stdio.h>

#include "daemon/io/sim_host.h"

static const char usage[] =
    "Usage: shacksim MODEL -c FILE [--radio NAME] [--KEY VALUE]...\n"
    "       shacksim MODEL [--link PATH | --device PATH] [--KEY VALUE]...\n"
    "Runs one simulated radio, for shackd or any other program to control.\n"
    "\n"
    "  -c FILE        Be the radio in this shackd configuration: at its device path,\n"
    "                 and on its lines, which must belong to a gpio-sim chip.\n"
    "  --radio NAME   Which radio, if the file has several of the model.\n"
    "  --link PATH    Make PATH a symbolic link to the radio's pseudo-terminal.\n"
    "  --device PATH  Use a real serial port in place of a pseudo-terminal.\n"
    "  --help         Show this. After MODEL, show its settings and controls.\n"
    "  --version      Show the version.\n";

static void print_models(void)
{
    puts("\nModels:");
    for (const struct model *const *each = models; *each; each++) {
        const struct model *model = *each;

        if (model->simulator)
            printf("  %-14s %s%s%s\n", model->name,
                   model->simulator->serial ? "serial" : "GPIO lines",
                   model->alias ? "; also " : "", model->alias ? model->alias : "");
    }
}

static void print_setting(const struct setting *row)
{
    printf("  --%s ", row->key);
    if (row->kind == SETTING_CHOICE) {
        for (const char *const *choice = row->choices; *choice; choice++)
            printf("%s%s", choice == row->choices ? "" : "|", *choice);
    } else {
        fputs(row->kind == SETTING_BOOL ? "yes|no" : "VALUE", stdout);
    }
    if (row->fallback)
        printf(" (default %s)", row->fallback);
    printf("\n      %s\n", row->help);
}

static void print_control_table(const struct sim_control *controls)
{
    for (const struct sim_control *control = controls; control && control->name; control++)
        printf("  %s%s%s\n      %s\n", control->name, control->usage[0] ? " " : "", control->usage,
               control->help);
}

void help_print_controls(const struct model *model)
{
    print_control_table(model->simulator->controls);
    print_control_table(sim_cable_controls);
}

void help_print(const struct model *model)
{
    fputs(usage, stdout);
    if (!model) {
        print_models();
        return;
    }
    printf("\nSettings of %s:\n", model->name);
    for (const struct setting *row = model->simulator->settings.rows; row && row->key; row++)
        print_setting(row);
    puts("\nControls, one a line on standard input:");
    help_print_controls(model);
}

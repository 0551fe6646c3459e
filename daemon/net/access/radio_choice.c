#include "daemon/net/access/radio_choice.h"

#include <strings.h>

static void gather(const struct session *session, unsigned rights, struct radios *radios)
{
    struct radio *const *all = station_radios(session->station);
    struct outcome ignored;
    size_t total = 0;

    while (all[total])
        total++;
    radios->first = must_realloc(radios->first, (total + 1) * sizeof(struct radio *));
    radios->count = 0;
    for (size_t i = 0; i < total; i++) {
        if (radio_check_rights(all[i], &session->client, rights, &ignored))
            radios->first[radios->count++] = all[i];
    }
}

/* The answer is the same for a radio that is hidden and one that does not exist. */
static struct radio *find_among(const struct radios *visible, const char *name,
                                struct outcome *outcome)
{
    struct text names = { 0 };

    for (size_t i = 0; i < visible->count; i++) {
        if (name ? strcasecmp(radio_config(visible->first[i])->name, name) == 0
                 : visible->count == 1)
            return visible->first[i];
    }
    for (size_t i = 0; i < visible->count; i++)
        text_printf(&names, "%s%s", i ? ", " : "", radio_config(visible->first[i])->name);
    if (name)
        outcome_set(outcome, REASON_DENIED, "you may view no radio called \"%.40s\", only %s", name,
                    text_string(&names));
    else
        outcome_set(outcome, REASON_INVALID, "say which \"radio\": %s", text_string(&names));
    text_free(&names);
    return NULL;
}

bool radios_choose(const struct session *session, const struct rpc_request *request,
                   struct radios *radios, struct outcome *outcome)
{
    const struct method *method = request->method;

    *radios = (struct radios){ 0 };
    gather(session, RIGHT_VIEW, radios);
    if (method->action == ACTION_LIST_RADIOS)
        return true;
    if (!session_check_has_rights(session, outcome))
        return false;
    if (radios->count == 0)
        return outcome_fail(outcome, REASON_DENIED, "none of the radios that you may use is here");
    if (request->radio || method->scope == SCOPE_ONE_RADIO) {
        struct radio *radio = session->client.grant->everywhere
                                  ? station_find(session->station, request->radio, outcome)
                                  : find_among(radios, request->radio, outcome);

        radios->first[0] = radio;
        radios->count = 1;
        return radio != NULL;
    }
    if (method->action != ACTION_COMMAND)
        return true;
    gather(session, command_needs(method->command), radios);
    return radios->count > 0 ||
           outcome_fail(outcome, REASON_DENIED,
                        "%s needs more than the right \"view\"; ask the station's owner for it",
                        method->name);
}

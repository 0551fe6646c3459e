#include "daemon/station/features.h"

static const struct feature *const table[FEATURE_COUNT] = {
    &memory_feature, &scan_feature,       &keyer_feature,  &pattern_feature,
    &lines_feature,  &correction_feature, &tx_log_feature, &keepsakes_feature,
};

void features_create(struct features *features)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (table[i]->create)
            features->selves[i] = table[i]->create(&features->host);
    }
}

void features_destroy(struct features *features)
{
    for (size_t i = FEATURE_COUNT; i-- > 0;) {
        if (features->selves[i])
            table[i]->destroy(features->selves[i]);
        features->selves[i] = NULL;
    }
}

const struct feature *feature_for(enum command_kind kind)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (table[i]->kind == kind)
            return table[i];
    }
    return NULL;
}

void *features_self(const struct features *features, const struct feature *feature)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (table[i] == feature)
            return features->selves[i];
    }
    return NULL;
}

#define HAS_HOOK(hook) (features->selves[i] && table[i]->hook)

bool features_permit(struct features *features, const struct client *client,
                     const struct command *command, struct outcome *outcome)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (!HAS_HOOK(permits) || table[i]->kind == command->kind)
            continue;
        if (!table[i]->permits(features->selves[i], client, command, outcome) &&
            !command_unkeys(command))
            return false;
    }
    *outcome = outcome_ok;
    return true;
}

void features_admitted(struct features *features, const struct client *client,
                       const struct command *command)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(admitted) && table[i]->kind != command->kind)
            table[i]->admitted(features->selves[i], client, command);
    }
}

void features_changed(struct features *features)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        struct radio_state state;

        if (!HAS_HOOK(changed))
            continue;
        radio_view(features->host.radio, NULL, &state);
        table[i]->changed(features->selves[i], &state);
    }
}

void features_lines(struct features *features, line_mask active)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(lines))
            table[i]->lines(features->selves[i], active);
    }
}

void features_transmitted(struct features *features, const struct transmission *transmission)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(transmitted))
            table[i]->transmitted(features->selves[i], transmission);
    }
}

void features_client_left(struct features *features, const struct client *client,
                          enum departure departure)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(client_left))
            table[i]->client_left(features->selves[i], client, departure);
    }
}

void features_shut_down(struct features *features, const char *why)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(shut_down))
            table[i]->shut_down(features->selves[i], why);
    }
}

bool features_are_busy(const struct features *features)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(is_busy) && table[i]->is_busy(features->selves[i]))
            return true;
    }
    return false;
}

bool features_left_emitting(const struct features *features)
{
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (HAS_HOOK(left_emitting) && table[i]->left_emitting(features->selves[i]))
            return true;
    }
    return false;
}

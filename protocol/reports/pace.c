#include "protocol/reports/pace.h"

static bool is_told(const struct pace *pace)
{
    return pace->has_told && tuning_equal(&pace->newest, &pace->told);
}

void pace_note(struct pace *pace, const struct tuning *tuning, nanos now)
{
    if (tuning && (!pace->worth_telling || !tuning_equal(tuning, &pace->newest))) {
        bool was_at_rest = now - pace->changed_at > pace->settle;

        if (!pace->worth_telling || (is_told(pace) && was_at_rest))
            pace->untold_since = now;
        pace->newest = *tuning;
        pace->changed_at = now;
    }
    pace->worth_telling = tuning != NULL;
}

nanos pace_due(const struct pace *pace)
{
    if (!pace->worth_telling)
        return NEVER;
    nanos settled = MIN(pace->changed_at + pace->settle, pace->untold_since + PACE_PATIENCE);

    return MAX(settled, is_told(pace) ? pace->repeat_at : pace->not_before);
}

void pace_begin(struct pace *pace, nanos now)
{
    pace->told = pace->newest;
    pace->has_told = true;
    pace->untold_since = now;
}

void pace_end(struct pace *pace, bool taken, nanos now)
{
    pace->has_told = taken;
    pace->back_off = taken ? 0 : MIN(2 * MAX(pace->back_off, pace->interval), PACE_BACK_OFF_MAX);
    pace->not_before = now + MAX(pace->interval, pace->back_off);
    pace->repeat_at = now + PACE_REPEAT;
}

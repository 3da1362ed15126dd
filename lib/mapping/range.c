#include "mapping/range.h"

#include "mapping/bracket.h"
#include "raster/channels.h"
#include "raster/stats.h"

#include <math.h>

/* The two ends of a central percentage, in integers so that 99.8% of 1000 leaves out 1 at each. */
static uint64_t rank_of_end(const void *range, size_t end, uint64_t valid)
{
    const double percent = ((const struct range *)range)->percent;
    const uint64_t whole = 200000000, tail = whole / 2 - (uint64_t)(percent * 1e6 + 0.5);
    const uint64_t share = valid / whole * tail + valid % whole * tail / whole;
    const uint64_t left_out = share < (valid - 1) / 2 ? share : (valid - 1) / 2;
    return end ? valid - 1 - left_out : left_out;
}

static bool range_by_rank(struct range *range, struct raster *raster)
{
    const struct ranking ranking = {.groups = 1, .count = 2, .rank = rank_of_end, .context = range};
    double found[2];
    const double *ends = ranks_by_bracket(raster, &ranking, found) ? found : NULL;
    if (!ends && !raster_report(raster)->failed)
        ends = ranks_find(raster, &ranking);
    if (!ends)
        return false;
    range->low = ends[0];
    range->high = ends[1];
    return true;
}

static bool find_ends(struct range *range, struct raster *raster)
{
    range->low = range->high = 0;
    raster = raster_without_alpha(raster);
    if (!raster)
        return false;
    if (range->rule == RANGE_PERCENT)
        return range_by_rank(range, raster);
    struct survey survey = survey_start(-INFINITY, INFINITY);
    for (struct cursor c = {.raster = raster}; cursor_next(&c);)
        survey_add(&survey, c.data, raster->image.type, c.count * raster->image.channels);
    if (raster_report(raster)->failed || !survey.valid)
        return !raster_report(raster)->failed;
    range->low = survey.min;
    range->high = survey.max;
    return range->rule != RANGE_ZSCALE || range_by_zscale(range, raster, survey.valid);
}

bool range_find(struct range *range, struct raster *raster)
{
    if (!find_ends(range, raster))
        return false;
    if (range->is_centred) {
        const double reach = fmax(fabs(range->low), fabs(range->high));
        range->high = reach > 0 ? reach : 1;
        range->low = -range->high;
    }
    return true;
}

#include "mapping/range.h"

#include "raster/channels.h"
#include "raster/stats.h"

#include <math.h>

bool range_find(struct range *range, struct raster *raster)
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

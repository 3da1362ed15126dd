/* Finds the pixels that a rectangle on the map overlaps. */
#include "compute/cut.h"

#include "config.h"
#include "image/description.h"

#include <math.h>

/* An edge this close to a pixel's, in pixels, is on it: coordinates get rounded. */
static const double slack = 1e-6;

/* The pixels from `low` to `high`, which count from the image's edge. False if there are none. */
static bool overlap(struct extent *extent, double low, double high, uint64_t side, bool pad)
{
    double first = floor(low + slack), end = fmax(ceil(high - slack), first + 1);
    if (!pad) {
        first = fmax(first, 0);
        end = fmin(end, (double)side);
    }
    if (!(first < end && fabs(first) <= INT32_MAX && end - first <= UINT32_MAX))
        return false;
    /* A negative edge counts from the far side. */
    const int64_t at = first < 0 ? (int64_t)first - (int64_t)side : (int64_t)first;
    *extent = (struct extent){.first = {true, at}, .size = (uint32_t)(end - first)};
    return true;
}

bool box_from_bounds(struct box *box, const struct bounds *bounds, const struct image *image,
                     struct report *report)
{
    struct pixel_map to_world;
    const char *obstacle = place_on_map(&description_of(image)->place, &to_world);
    if (obstacle)
        return FAIL(report, "the image does not suit -bounds, which needs a map transform: %s",
                    obstacle);
    const struct point corners[] = {{bounds->west, bounds->north},
                                    {bounds->east, bounds->north},
                                    {bounds->west, bounds->south},
                                    {bounds->east, bounds->south}};
    struct point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        const struct point at = map_point_back(&to_world, corners[i]);
        low = (struct point){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (struct point){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    if (overlap(&box->across, low.x, high.x, image->width, box->pad) &&
        overlap(&box->down, low.y, high.y, image->height, box->pad))
        return true;
    return FAIL(report,
                "the bounds lie %s the image; they are in its own coordinates, as -get=bounds "
                "in " PROGRAM_PREFIX "pfminfo shows them",
                box->pad ? "too far from" : "outside");
}

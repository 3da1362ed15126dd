/* Takes in the images to be joined, and lays each one out. */
#include "compute/join.h"

#include "config.h"
#include "image/description.h"
#include "raster/convert.h"
#include "raster/spooled.h"

#include <inttypes.h>
#include <math.h>

/* The copies of files take this much memory, and the rest goes to $TMPDIR. */
#define FILES_MEMORY (8 * MIB)

/* Tiles may be this far off their common grid, in pixels, since coordinates get rounded. */
static const double slack = 0.01;

static bool check_size(const struct join *join, const struct image *own, struct report *report)
{
    const struct part *first = join_part(join, 0);
    const enum join_kind kind = join->kind;
    const bool widths_matter = kind != JOIN_LEFT_RIGHT && kind != JOIN_MOSAIC;
    const bool heights_matter = kind != JOIN_TOP_BOTTOM && kind != JOIN_MOSAIC;
    if ((widths_matter && own->width != first->image.width) ||
        (heights_matter && own->height != first->image.height))
        return FAIL(report,
                    "the sizes differ: this is %" PRIu32 "x%" PRIu64 ", and %.800s is %" PRIu32
                    "x%" PRIu64 "; " PROGRAM_PREFIX "pfmcut -pad can make them alike",
                    own->width, own->height, first->name, first->image.width, first->image.height);
    return kind == JOIN_CHANNELS || own->channels == first->image.channels ||
           FAIL(report, "the sizes differ: this has %" PRIu32 " channel%s, and %.800s has %" PRIu32,
                own->channels, plural(own->channels), first->name, first->image.channels);
}

static bool find_transform(const struct image *image, struct pixel_map *to_world,
                           struct report *report)
{
    const char *obstacle = place_on_map(&description_of(image)->place, to_world);
    return !obstacle ||
           FAIL(report, "the image does not suit -mosaic, which needs a map transform: %s",
                obstacle);
}

static double length_of(struct point step)
{
    return hypot(step.x, step.y);
}

/* How far the far end of a side strays when each of its pixels is `step` and not `usual`. */
static double drift(struct point step, struct point usual, uint64_t side)
{
    return hypot(step.x - usual.x, step.y - usual.y) * (double)side;
}

static bool locate_tile(const struct join *join, struct part *part, struct report *report)
{
    const struct part *first = join_part(join, 0);
    const struct image *image = &part->image;
    const struct place *own = &description_of(image)->place;
    const struct place *theirs = &description_of(&first->image)->place;
    struct pixel_map to_world, first_to_world, to_first;
    if (!find_transform(image, &to_world, report) ||
        !find_transform(&first->image, &first_to_world, report))
        return false;
    if (!places_share_system(own, theirs))
        return FAIL(report,
                    "not on one grid: the coordinate system is %.80s, and that of %.600s is %.80s",
                    own->system, first->name, theirs->system);
    map_invert(&first_to_world, &to_first);
    const struct pixel_map map = map_compose(&to_first, &to_world);
    if (!(fabs(length_of(map.across) - 1) * image->width <= slack &&
          fabs(length_of(map.down) - 1) * (double)image->height <= slack))
        return FAIL(report,
                    "not on one grid: the pixel size is %.12g by %.12g, and that of %.800s is "
                    "%.12g by %.12g",
                    length_of(to_world.across), length_of(to_world.down), first->name,
                    length_of(first_to_world.across), length_of(first_to_world.down));
    if (drift(map.across, (struct point){1, 0}, image->width) > slack ||
        drift(map.down, (struct point){0, 1}, image->height) > slack)
        return FAIL(report, "not on one grid: this is rotated or mirrored against %.800s",
                    first->name);
    const struct point at = {floor(map.corner.x + 0.5), floor(map.corner.y + 0.5)};
    if (!(length_of(at) <= 2 * (double)IMAGE_SIDE_MAX))
        return FAIL(report, "this lies %.3g pixels from %.800s, which is over the limit of a side",
                    length_of(at), first->name);
    if (drift(map.corner, at, 1) > slack)
        return FAIL(
            report,
            "not on one grid: the pixels are offset by %.3g, %.3g of a pixel from those of %.800s",
            map.corner.x - at.x, map.corner.y - at.y, first->name);
    part->x = (int64_t)at.x;
    part->y = (int64_t)at.y;
    return true;
}

static bool locate(const struct join *join, struct part *part, struct report *report)
{
    struct pixel_map to_world;
    if (!join_count(join))
        return join->kind != JOIN_MOSAIC || find_transform(&part->image, &to_world, report);
    if (!check_size(join, &part->image, report))
        return false;
    const struct part *first = join_part(join, 0), *last = join_part(join, join_count(join) - 1);
    switch (join->kind) {
    case JOIN_MOSAIC:
        return locate_tile(join, part, report);
    case JOIN_LEFT_RIGHT:
        part->x = part_right(last);
        return true;
    case JOIN_TOP_BOTTOM:
        part->y = part_bottom(last);
        return true;
    default:
        if (join->kind == JOIN_CHANNELS)
            part->first_channel = last->first_channel + last->image.channels;
        image_compare_places(&part->image, &first->image, first->name, report);
        return part->first_channel + part->image.channels <= IMAGE_CHANNELS_MAX ||
               FAIL(report, "this makes more channels than the limit of %d", IMAGE_CHANNELS_MAX);
    }
}

static bool same_channel(const struct channel *a, const struct channel *b)
{
    return same_text(a->name, b->name) && same_text(a->unit, b->unit) && a->type == b->type &&
           a->gain == b->gain && a->offset == b->offset;
}

static bool lists_same_channels(const struct description *a, const struct description *b)
{
    bool same = a->channel_count == b->channel_count;
    for (size_t i = 0; same && i < a->channel_count; i++)
        same = same_channel(&a->channels[i], &b->channels[i]);
    return same;
}

/* There may be thousands of parts, so those after the first keep only what the plan asks for. */
static bool detach(const struct join *join, struct image *image)
{
    if (!join_count(join) || !image->description)
        return image_detach(image, join->pool);
    const struct description *last = description_of(&join_part(join, join_count(join) - 1)->image);
    struct description *own = description_edit(image, join->pool);
    if (!own)
        return false;
    own->header = own->keys = (struct stored_header){0};
    if (own->place.kind <= join->best_place) {
        own->place.header = (struct stored_header){0};
        own->place.grid = join_is_side_by_side(join) ? own->place.grid : NULL;
    }
    const bool shares_channels = lists_same_channels(own, last);
    if (shares_channels)
        own->channels = NULL;
    const bool detached = description_detach(own, image, join->pool);
    if (shares_channels)
        own->channels = last->channels;
    return detached;
}

bool join_add(struct join *join, struct raster *raster, bool is_from_stream)
{
    if (!raster)
        return false;
    struct report *report = raster_report(raster);
    struct part part = {.image = raster->image, .name = report->subject};
    if (!locate(join, &part, report))
        return false;
    /* The mark is compared with samples as doubles, so it must be the very value that they have. */
    if (part.image.holes == HOLES_MARKED && part.image.type == F32)
        part.image.nodata = (float)nodata_meant(part.image.nodata);
    if (!join->parts)
        join->parts = buffer_new(join->pool);
    struct spool **spool = &join->copies[is_from_stream].spool;
    if (!*spool && (*spool = spool_new(join->pool, FILES_MEMORY)) && !is_from_stream)
        spool_cap(*spool, FILES_MEMORY);
    if (!join->parts || !*spool || !detach(join, &part.image) || !raster_append(raster, *spool) ||
        join->pool->report->failed)
        return false;
    const enum place_kind kind = description_of(&part.image)->place.kind;
    join->best_place = kind > join->best_place ? kind : join->best_place;
    part.spool = *spool;
    part.start = join->copies[is_from_stream].size;
    join->copies[is_from_stream].size += image_size(&part.image);
    return buffer_append(join->parts, &part, sizeof part);
}

size_t join_results(const struct join *join)
{
    return join->kind == JOIN_PLANES ? join_count(join) : 1;
}

/*
 * That an input has only one image shows when a second is asked for. A regular file is then read
 * again. A pipe cannot be, which is why its first image is copied.
 */
#include "reading/together.h"

#include "raster/convert.h"
#include "raster/spooled.h"

#include <inttypes.h>

struct follower follower_of(struct reader *reader, const double *nodata)
{
    reader_take_all(reader);
    return (struct follower){reader, nodata, .is_file = reader->source->seekable};
}

bool follower_next(struct follower *follower)
{
    struct reader *reader = follower->reader;
    follower->images += follower_is_fresh(follower) && reader_next(reader);
    follower->step++;
    if (reader->report.failed)
        return false;
    if (follower_is_fresh(follower))
        return true;
    reader->part = NULL;
    return follower->images == 1;
}

static struct raster *read_values(const struct follower *follower)
{
    return raster_real(reader_raster(follower->reader), follower->nodata);
}

bool follower_keep(struct follower *follower)
{
    if (follower->is_file)
        return true;
    struct raster *values = read_values(follower);
    follower->copy = raster_to_spool(values, &follower->reader->pool);
    if (!follower->copy)
        return false;
    follower->copied = values->image;
    return image_detach(&follower->copied, &follower->reader->pool);
}

static bool replay_first(struct reader *reader)
{
    if (reader_rewind(reader) && reader_next(reader))
        return true;
    return FAIL(&reader->report, "the file changed while it was being read");
}

struct raster *follower_values(struct follower *follower)
{
    struct reader *reader = follower->reader;
    const bool fresh = follower_is_fresh(follower);
    if (!follower->copy || follower->images > 1)
        return fresh || replay_first(reader) ? read_values(follower) : NULL;
    if (!fresh)
        pool_clear(&reader->image_pool);
    return raster_spooled(&reader->image_pool, &follower->copied, follower->copy, 0);
}

bool reader_has_one_image(struct reader *reader)
{
    const bool more = reader_next(reader);
    return !reader->report.failed && replay_first(reader) && !more;
}

bool raster_fits(const struct raster *raster, const struct image *other, const char *name)
{
    const struct image *own = &raster->image;
    if (own->width == other->width && own->height == other->height)
        return true;
    return FAIL(raster_report(raster),
                "the sizes differ: this is %" PRIu32 "x%" PRIu64 ", and %.800s is %" PRIu32
                "x%" PRIu64,
                own->width, own->height, name, other->width, other->height);
}

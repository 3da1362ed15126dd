#include "raster/spooled.h"

struct spooled {
    struct raster raster;
    const struct spool *spool;
    uint64_t start;
};

bool raster_append(struct raster *raster, struct spool *spool)
{
    for (struct cursor c = {.raster = raster}; cursor_next(&c);)
        if (!spool_append(spool, c.data, c.count * image_pixel_size(&raster->image)))
            return false;
    return !raster_report(raster)->failed;
}

struct spool *raster_to_spool(struct raster *raster, struct pool *pool)
{
    struct spool *spool = raster ? spool_new(pool, image_size(&raster->image)) : NULL;
    return spool && raster_append(raster, spool) ? spool : NULL;
}

static bool read_spooled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct spooled *spooled = (struct spooled *)raster;
    const size_t size = image_pixel_size(&raster->image);
    return spool_read(spooled->spool, spooled->start + first * size, to, count * size);
}

struct raster *raster_spooled(struct pool *pool, const struct image *image,
                              const struct spool *spool, uint64_t start)
{
    struct spooled *spooled = raster_new(pool, sizeof *spooled, image, read_spooled, true);
    if (!spooled)
        return NULL;
    spooled->spool = spool;
    spooled->start = start;
    return &spooled->raster;
}

struct raster *raster_copy(struct raster *raster)
{
    const struct spool *spool = raster ? raster_to_spool(raster, raster->pool) : NULL;
    struct raster *copy = spool ? raster_spooled(raster->pool, &raster->image, spool, 0) : NULL;
    if (copy)
        copy->block = raster->block;
    return copy;
}

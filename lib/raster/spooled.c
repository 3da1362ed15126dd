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

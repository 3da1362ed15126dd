#include "raster/tiles.h"

#include "io/spool.h"

/* A larger band goes into a spool. */
#define BAND_MAX (16 * MIB)

#define ABSENT UINT64_MAX

/* Its tiles lie one after the other. */
struct band {
    bool ready;
    uint64_t number, size;
    struct buffer *starts; /* a uint64_t for each tile: where its pixels are, or ABSENT */
    struct buffer *pixels;
    struct spool *spool; /* if set, has the pixels instead */
    struct pool spool_pool;
};

struct tiles {
    struct tiling tiling;
    struct pool *pool;
    struct band bands[TILE_SLOTS];
};

static void release(void *object)
{
    struct tiles *tiles = object;
    for (size_t i = 0; i < TILE_SLOTS; i++)
        pool_clear(&tiles->bands[i].spool_pool);
}

struct tiles *tiles_new(struct pool *pool, const struct tiling *tiling)
{
    struct tiles *tiles = pool_object(pool, sizeof *tiles, release);
    if (!tiles)
        return NULL;
    tiles->tiling = *tiling;
    tiles->pool = pool;
    for (size_t i = 0; i < TILE_SLOTS; i++)
        tiles->bands[i].spool_pool.report = pool->report;
    return tiles;
}

/* A row's band, where that starts, how many rows its tiles have, and which of them this is. */
struct place {
    uint64_t band, y, rows, row;
};

static struct place locate(const struct tiling *tiling, uint64_t row)
{
    struct place place = {.rows = 1};
    uint64_t bands = 1;
    for (size_t i = 1; i < tiling->axis_count; i++) {
        const uint64_t axis = tiling->axes[i], side = tiling->sides[i];
        const uint64_t at = row % axis, start = at - at % side, left = axis - start;
        place.band += at / side * bands;
        place.y = i == 1 ? start : place.y;
        place.row += at % side * place.rows;
        place.rows *= left < side ? left : side;
        bands *= divide_up(axis, side);
        row /= axis;
    }
    return place;
}

static bool add_tile(const struct tiling *tiling, struct tile *tile, struct band *band)
{
    struct buffer *pixels = band->pixels;
    const uint64_t size = size_mul(tile->width * tiling->pixel_size, tile->rows);
    while (tile->done < size) {
        const size_t before = pixels->size;
        if (!tiling->decode(tiling->context, tile, pixels))
            return false;
        if (pixels->size == before)
            break;
        tile->done += pixels->size - before;
        if (band->spool) {
            if (!spool_append(band->spool, pixels->data, pixels->size))
                return false;
            pixels->size = 0;
        }
    }
    const uint64_t start = tile->done < size ? ABSENT : band->size;
    band->size += tile->done;
    return buffer_append(band->starts, &start, sizeof start);
}

static bool empty_band(struct band *band, struct pool *pool, uint64_t size)
{
    band->ready = false;
    band->spool = NULL;
    pool_clear(&band->spool_pool);
    if (!band->pixels) {
        band->starts = buffer_new(pool);
        band->pixels = band->starts ? buffer_new(pool) : NULL;
    }
    if (!band->pixels)
        return false;
    band->size = band->starts->size = band->pixels->size = 0;
    if (size > BAND_MAX)
        band->spool = spool_new(&band->spool_pool, size);
    return size <= BAND_MAX || band->spool;
}

static const struct band *band_at(struct tiles *tiles, struct place place, size_t slot)
{
    for (size_t i = 0; i < TILE_SLOTS; i++)
        if (tiles->bands[i].ready && tiles->bands[i].number == place.band)
            return &tiles->bands[i];
    const struct tiling *tiling = &tiles->tiling;
    const uint64_t width = tiling->axes[0], side = tiling->sides[0];
    struct band *band = &tiles->bands[slot];
    if (!empty_band(band, tiles->pool, size_mul(width * tiling->pixel_size, place.rows)))
        return NULL;
    uint64_t number = place.band * divide_up(width, side);
    for (uint64_t x = 0; x < width; x += side) {
        const uint64_t cut = width - x < side ? width - x : side;
        struct tile tile = {number++, x, place.y, cut, place.rows, 0};
        if (!add_tile(tiling, &tile, band))
            return NULL;
    }
    band->number = place.band;
    band->ready = true;
    return band;
}

struct tiled {
    struct raster raster;
    struct tiles *tiles;
    uint64_t first_row;
    size_t slot;
};

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct tiled *tiled = (struct tiled *)raster;
    const struct tiling *tiling = &tiled->tiles->tiling;
    const struct place place = locate(tiling, tiled->first_row + y);
    const struct band *band = band_at(tiled->tiles, place, tiled->slot);
    if (!band)
        return false;
    const size_t size = tiling->pixel_size, side = at_most(tiling->sides[0], raster->image.width);
    size_t within = x % side, left = x - within;
    const uint64_t *start = (const uint64_t *)(void *)band->starts->data + x / side;
    for (uint8_t *out = to; count; left += side, within = 0, start++) {
        const size_t width = at_most(raster->image.width - left, side);
        const size_t part = at_most(count, width - within);
        const uint64_t at = *start + (place.row * width + within) * size;
        if (*start == ABSENT)
            memset(out, 0, part * size);
        else if (!band->spool)
            memcpy(out, band->pixels->data + at, part * size);
        else if (!spool_read(band->spool, at, out, part * size))
            return false;
        out += part * size;
        count -= part;
    }
    return true;
}

static bool read_tiled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_banded(raster, first, count, to, read_piece);
}

struct raster *raster_tiled(struct pool *pool, const struct image *image, struct tiles *tiles,
                            uint64_t first_row, size_t slot)
{
    struct tiled *tiled = tiles ? raster_new(pool, sizeof *tiled, image, read_tiled, true) : NULL;
    if (!tiled)
        return NULL;
    tiled->tiles = tiles;
    tiled->first_row = first_row;
    tiled->slot = slot;
    return &tiled->raster;
}

struct raster *raster_of_tiles(struct pool *pool, const struct image *image, uint64_t tile_width,
                               uint64_t tile_height, tile_decode_fn *decode, void *context)
{
    const uint64_t shape[] = {image->width, image->height, tile_width, tile_height};
    uint64_t *kept = pool_bytes(pool, sizeof shape);
    if (!kept)
        return NULL;
    memcpy(kept, shape, sizeof shape);
    const struct tiling tiling = {2, kept, kept + 2, image_pixel_size(image), decode, context};
    return raster_tiled(pool, image, tiles_new(pool, &tiling), 0, 0);
}

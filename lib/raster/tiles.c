#include "raster/tiles.h"

#include "raster/channels.h"
#include "raster/sweep.h"

/* What a band has beyond this goes into a spool. */
#define BAND_MAX TILE_MAX

/*
 * Nothing says where a window ends. So within one, a tile is decoded ahead only for every so many
 * that were used, and a small window has none decoded but its own.
 */
enum { USED_PER_GUESS = 8 };

/* Where a tile's pixels are. If neither in memory nor in the spool, they are all zero bytes. */
struct held_tile {
    const uint8_t *pixels;
    bool is_spooled;
    uint64_t spooled_at;
};

struct band {
    bool ready;
    uint64_t number, y;   /* `y` is the row at which the sweep entered it */
    uint64_t end;         /* it has the columns from the route's first up to this one */
    struct buffer *tiles; /* a struct held_tile for each, in the route's order */

    uint64_t size; /* of the pixels that are in memory */

    /* Pixels are not copied out of their batch: the band takes its memory. */
    struct buffer *newest; /* has the last batch, whose later tiles may be of later bands */
    bool needs_newest;
    struct buffer *older; /* pointers to buffers: `older_count` with earlier batches, then spares */
    size_t older_count;

    struct spool *spool;
    uint64_t spool_size;
};

struct tiles {
    struct tiling tiling;
    struct pool *pool;
    struct sweep *sweep;
    struct route route;
    uint64_t used_before; /* the tiles of the route's earlier bands */
    bool has_guessed_wrong;
    struct band band;
};

struct tiles *tiles_new(struct pool *pool, const struct tiling *tiling)
{
    struct tiles *tiles = pool_object(pool, sizeof *tiles, NULL);
    if (!tiles)
        return NULL;
    tiles->tiling = *tiling;
    tiles->pool = pool;
    tiles->band.spool = spool_new(pool, SIZE_HUGE);
    tiles->band.tiles = buffer_new(pool);
    tiles->band.newest = buffer_new(pool);
    tiles->band.older = buffer_new(pool);
    tiles->sweep = sweep_new(pool, &tiles->tiling, tiles->band.spool);
    return pool->report->failed ? NULL : tiles;
}

static void swap_memory(struct buffer *a, struct buffer *b)
{
    const struct buffer was = *a;
    *a = (struct buffer){a->report, b->data, b->size, b->capacity};
    *b = (struct buffer){b->report, was.data, was.size, was.capacity};
}

/* Takes the memory of a new batch, and gives it some that the band no longer needs. */
static bool take_batch(struct band *band, struct pool *pool, struct buffer *batch)
{
    if (band->needs_newest) {
        if (band->older_count == band->older->size / sizeof(struct buffer *)) {
            struct buffer *spare = buffer_new(pool);
            if (!spare || !buffer_append(band->older, &spare, sizeof(struct buffer *)))
                return false;
        }
        struct buffer **older = (void *)band->older->data;
        swap_memory(band->newest, older[band->older_count++]);
        band->needs_newest = false;
    }
    band->newest->size = 0;
    swap_memory(band->newest, batch);
    return true;
}

static bool hold_tile(struct tiles *tiles, const struct decoded_tile *tile)
{
    struct band *band = &tiles->band;
    struct held_tile *held = buffer_extend(band->tiles, sizeof *held);
    if (!held || (tile->batch && tile->batch->size && !take_batch(band, tiles->pool, tile->batch)))
        return false;
    *held = tile->repeats ? held[-1] : (struct held_tile){0};
    if (!tile->size)
        return true;
    if (tile->batch && band->size + tile->size <= BAND_MAX) {
        held->pixels = band->newest->data + tile->start;
        band->needs_newest = true;
        band->size += tile->size;
        return true;
    }
    held->is_spooled = true;
    held->spooled_at = band->spool_size;
    band->spool_size += tile->size;
    return !tile->batch ||
           spool_append(band->spool, band->newest->data + tile->start, (size_t)tile->size);
}

static void empty_band(struct band *band, uint64_t first_column)
{
    spool_empty(band->spool);
    band->size = band->spool_size = band->tiles->size = band->older_count = 0;
    band->needs_newest = false;
    band->end = first_column;
}

static bool is_same_view(const struct view *a, const struct view *b)
{
    return a->first_row == b->first_row && a->height == b->height && a->planes == b->planes;
}

/* A read of some columns of tiles in one row. */
struct request {
    const struct view *view;
    uint64_t y, band, from, to;
    bool is_whole_row;
};

/* Whether the sweep will next give the tiles that this read needs, in a new band. */
static bool was_foreseen(const struct tiles *tiles, const struct request *request)
{
    const struct route *route = &tiles->route;
    uint64_t y = tiles->band.y;
    return tiles->band.ready && is_same_view(&route->view, request->view) &&
           tiles->band.end == route->to && request->from == route->from &&
           request->to <= route->to && route_next_band(&tiles->tiling, route, &y) &&
           view_locate(&tiles->tiling, &route->view, y, 0).band == request->band;
}

/* Sends the sweep the way that the reads seem to go, from where the band now ends. */
static void change_route(struct tiles *tiles, const struct request *request)
{
    struct band *band = &tiles->band;
    const uint64_t y = request->y;
    const bool went_back = band->ready && y < band->y;
    const bool backwards = y && (went_back || y == request->view->height - 1);
    tiles->route = (struct route){*request->view, request->from, request->to, backwards};
    tiles->has_guessed_wrong |= sweep_restart(tiles->sweep, &tiles->route, y, band->end);
    tiles->used_before = 0;
    band->y = y;
}

static bool holds_band(const struct tiles *tiles, const struct request *request)
{
    const struct view *view = request->view, *held = &tiles->route.view;
    return tiles->band.ready && tiles->band.number == request->band &&
           (is_same_view(view, held) || (view->planes == 1 && held->planes == 1));
}

/* Makes the band hold the tiles that a read needs. */
static bool load(struct tiles *tiles, struct request request)
{
    struct band *band = &tiles->band;
    const struct route *route = &tiles->route;
    const uint32_t planes = request.view->planes;
    if (!holds_band(tiles, &request)) {
        const bool foreseen = was_foreseen(tiles, &request);
        empty_band(band, request.from);
        tiles->used_before += (route->to - route->from) * planes;
        if (foreseen)
            route_next_band(&tiles->tiling, route, &band->y);
        else
            change_route(tiles, &request);
    } else if (request.from < route->from) {
        /* All is taken in at once, or reads that go leftwards would each start the band again. */
        request.from = 0;
        request.to = request.to > band->end ? request.to : band->end;
        empty_band(band, 0);
        change_route(tiles, &request);
    } else if (request.to > route->to) {
        request.from = route->from;
        change_route(tiles, &request);
    } else if (request.to <= band->end) {
        return true;
    }
    const bool is_sure = request.is_whole_row && !tiles->has_guessed_wrong;
    const uint64_t guesses = is_sure ? SIZE_HUGE : tiles->used_before / USED_PER_GUESS;
    band->ready = false;
    for (uint64_t left = (request.to - band->end) * planes; left-- > 0;) {
        const struct decoded_tile *tile = sweep_next(tiles->sweep, left + guesses);
        if (!tile || !hold_tile(tiles, tile))
            return false;
    }
    band->number = request.band;
    band->end = request.to;
    band->ready = true;
    return true;
}

struct tiled {
    struct raster raster;
    struct tiles *tiles;
    struct view view;
    uint32_t plane;          /* of a raster that copies one plane out of the band */
    struct raster *channels; /* of the raster that loads the band: those, interleaved */
};

static bool copy_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct tiled *tiled = (struct tiled *)raster;
    const struct tiles *tiles = tiled->tiles;
    const struct tiling *tiling = &tiles->tiling;
    const uint64_t row = view_locate(tiling, &tiled->view, y, tiled->plane).row;
    const size_t size = tiling->pixel_size, side = at_most(tiling->sides[0], raster->image.width);
    const struct held_tile *held = (const void *)tiles->band.tiles->data;
    size_t index = (size_t)(x / side - tiles->route.from) * tiled->view.planes + tiled->plane;
    size_t within = x % side, left = x - within;
    for (uint8_t *out = to; count; left += side, within = 0, index += tiled->view.planes) {
        const struct held_tile *tile = &held[index];
        const size_t width = at_most(raster->image.width - left, side);
        const size_t part = at_most(count, width - within);
        const uint64_t at = (row * width + within) * size;
        if (tile->pixels)
            memcpy(out, tile->pixels + at, part * size);
        else if (!tile->is_spooled)
            memset(out, 0, part * size);
        else if (!spool_read(tiles->band.spool, tile->spooled_at + at, out, part * size))
            return false;
        out += part * size;
        count -= part;
    }
    return true;
}

static bool read_plane(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, copy_piece);
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct tiled *tiled = (struct tiled *)raster;
    const struct tiling *tiling = &tiled->tiles->tiling;
    const uint32_t width = raster->image.width;
    const size_t side = at_most(tiling->sides[0], width);
    const struct request request = {.view = &tiled->view,
                                    .y = y,
                                    .band = view_locate(tiling, &tiled->view, y, 0).band,
                                    .from = x / side,
                                    .to = (x + count - 1) / side + 1,
                                    .is_whole_row = count == width};
    if (!load(tiled->tiles, request))
        return false;
    struct raster *channels = tiled->channels;
    return channels ? channels->read(channels, y * width + x, count, to)
                    : copy_piece(raster, y, x, count, to);
}

static bool read_tiled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_banded(raster, first, count, to, read_piece);
}

static struct raster *interleave_planes(const struct tiled *whole)
{
    struct pool *pool = whole->raster.pool;
    const uint32_t count = whole->view.planes;
    struct raster **planes = pool_bytes(pool, count * sizeof(struct raster *));
    for (uint32_t i = 0; planes && i < count; i++) {
        struct tiled *one = raster_new(pool, sizeof *one, &whole->raster.image, read_plane, true);
        if (!one)
            return NULL;
        *one = (struct tiled){one->raster, whole->tiles, whole->view, .plane = i};
        planes[i] = &one->raster;
    }
    return planes ? raster_interleave(planes, count) : NULL;
}

struct raster *raster_tiled(struct pool *pool, const struct image *image, struct tiles *tiles,
                            uint64_t first_row, uint32_t planes)
{
    struct tiled *tiled = tiles ? raster_new(pool, sizeof *tiled, image, read_tiled, true) : NULL;
    if (!tiled)
        return NULL;
    tiled->tiles = tiles;
    tiled->view = (struct view){first_row, image->height, planes};
    if (planes > 1) {
        tiled->channels = interleave_planes(tiled);
        if (!tiled->channels)
            return NULL;
        tiled->raster.image = tiled->channels->image;
    }
    return &tiled->raster;
}

struct raster *raster_of_tiles(struct pool *pool, const struct image *image, uint64_t tile_width,
                               uint64_t tile_height, uint32_t planes,
                               const struct tile_codec *codec)
{
    const uint64_t shape[] = {image->width, image->height, planes, tile_width, tile_height, 1};
    uint64_t *kept = pool_bytes(pool, sizeof shape);
    if (!kept)
        return NULL;
    memcpy(kept, shape, sizeof shape);
    const size_t axes = planes > 1 ? 3 : 2;
    const struct tiling tiling = {axes, kept, kept + 3, image_pixel_size(image), *codec};
    return raster_tiled(pool, image, tiles_new(pool, &tiling), 0, planes);
}

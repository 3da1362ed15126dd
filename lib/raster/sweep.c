#include "raster/sweep.h"

#include "codecs/bits.h"
#include "io/jobs.h"

/* A job takes tiles until they unpack to this much. Each also counts for its bookkeeping. */
#define BATCH_SIZE (128 * KIB)
enum { TILE_OVERHEAD = 128 };

struct sweep {
    const struct tiling *tiling;
    struct report *report;
    struct jobs *jobs;
    bool is_huge;
    struct spool *spool;

    struct route route;
    uint64_t y, column; /* of the next tile to fetch */
    uint32_t plane;
    bool ended;
    uint64_t fetched, given, limit; /* counts of tiles; no more are fetched than the limit */

    struct batch *batch; /* the one that tiles are being given from */
    size_t next;
};

struct batch_item {
    struct tile tile;
    size_t stored_at;
    struct decoded_tile decoded;
};

struct batch {
    struct job job;
    void *decoder;
    struct buffer *items, *stored, *pixels;
    size_t count; /* of the items that are sound */
    /* What is wrong with the tile after those. It is not the job's error: nobody may want it. */
    struct report fault;
};

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t plane_height(const struct tiling *tiling)
{
    return tiling->axis_count > 1 ? tiling->axes[1] : 1;
}

struct band_row view_locate(const struct tiling *tiling, const struct view *view, uint64_t y,
                            uint32_t plane)
{
    struct band_row found = {.rows = 1};
    uint64_t row = view->first_row + plane * plane_height(tiling) + y, bands = 1;
    for (size_t i = 1; i < tiling->axis_count; i++) {
        const uint64_t axis = tiling->axes[i], side = tiling->sides[i];
        const uint64_t at = row % axis, start = at - at % side;
        found.band += at / side * bands;
        found.y = i == 1 ? start : found.y;
        found.row += at % side * found.rows;
        found.rows *= smaller(axis - start, side);
        bands *= divide_up(axis, side);
        row /= axis;
    }
    return found;
}

/* Where tiles span planes, the rows that follow may be in the same band again. */
bool route_next_band(const struct tiling *tiling, const struct route *route, uint64_t *y)
{
    const struct view *view = &route->view;
    const uint64_t height = plane_height(tiling);
    const uint64_t side = tiling->axis_count > 1 ? tiling->sides[1] : 1;
    const uint64_t band = view_locate(tiling, view, *y, 0).band;
    do {
        const uint64_t at = (view->first_row + *y) % height, within = at % side;
        if (route->backwards && *y <= within)
            return false;
        *y = route->backwards ? *y - within - 1 : *y + smaller(side - within, height - at);
        if (*y >= view->height)
            return false;
    } while (view_locate(tiling, view, *y, 0).band == band);
    return true;
}

/* Describes the next tile, and moves on. */
static struct batch_item step(struct sweep *sweep)
{
    const struct tiling *tiling = sweep->tiling;
    const struct route *route = &sweep->route;
    const struct band_row found = view_locate(tiling, &route->view, sweep->y, sweep->plane);
    const uint64_t width = tiling->axes[0], side = tiling->sides[0], x = sweep->column * side;
    struct batch_item item = {
        .tile = {.number = found.band * divide_up(width, side) + sweep->column,
                 .x = x,
                 .y = found.y,
                 .width = smaller(width - x, side),
                 .rows = found.rows,
                 .is_huge = sweep->is_huge}};
    if (sweep->plane) {
        const struct band_row before =
            view_locate(tiling, &route->view, sweep->y, sweep->plane - 1);
        item.decoded.repeats = before.band == found.band;
    }
    sweep->fetched++;
    if (++sweep->plane < route->view.planes)
        return item;
    sweep->plane = 0;
    if (++sweep->column == route->to) {
        sweep->column = route->from;
        sweep->ended = !route_next_band(tiling, route, &sweep->y);
    }
    return item;
}

static bool fetch(const struct tile_codec *codec, struct batch_item *item, struct buffer *stored)
{
    item->stored_at = stored->size;
    if (!item->decoded.repeats && !codec->fetch(codec->context, &item->tile, stored))
        return false;
    item->tile.stored_size = stored->size - item->stored_at;
    const size_t padding = BITS_PADDING + (0 - stored->size) % _Alignof(max_align_t);
    void *zeros = buffer_extend(stored, padding);
    return zeros && memset(zeros, 0, padding);
}

/* Makes a report's error, if it has one, the fault of the batch. */
static void defer(struct batch *batch, struct report *report)
{
    if (report->failed)
        batch->fault = *report;
    report->failed = false;
}

static bool open_batch(struct batch *batch, const struct tile_codec *codec)
{
    struct pool *pool = &batch->job.pool;
    batch->items = buffer_new(pool);
    batch->stored = buffer_new(pool);
    batch->pixels = buffer_new(pool);
    batch->decoder = pool->report->failed ? NULL : codec->new_decoder(codec->context, pool);
    return batch->decoder != NULL;
}

static bool fetch_batch(struct job *job)
{
    struct batch *batch = (struct batch *)job;
    struct sweep *sweep = job->context;
    const struct tile_codec *codec = &sweep->tiling->codec;
    if (sweep->ended || sweep->fetched >= sweep->limit)
        return false;
    if (!batch->decoder && !open_batch(batch, codec))
        return false;
    batch->items->size = batch->stored->size = batch->pixels->size = batch->count = 0;
    batch->fault.failed = false;
    uint64_t size = 0;
    do {
        struct batch_item item = step(sweep);
        if (!fetch(codec, &item, batch->stored) ||
            !buffer_append(batch->items, &item, sizeof item)) {
            defer(batch, &job->report);
            defer(batch, sweep->report);
            sweep->ended = true;
            break;
        }
        batch->count++;
        size += size_mul(item.tile.width * item.tile.rows, codec->unpacked_pixel_size);
        size += TILE_OVERHEAD;
    } while (size < BATCH_SIZE && !sweep->is_huge && !sweep->ended &&
             sweep->fetched < sweep->limit);
    return true;
}

static bool decode(const struct sweep *sweep, struct batch *batch, struct batch_item *item)
{
    const struct tiling *tiling = sweep->tiling;
    struct tile *tile = &item->tile;
    struct buffer *pixels = batch->pixels;
    const uint64_t size = size_mul(tile->width * tiling->pixel_size, tile->rows);
    const bool is_spooled = size > TILE_MAX;
    tile->stored = batch->stored->data + item->stored_at;
    item->decoded.batch = is_spooled ? NULL : pixels;
    item->decoded.start = pixels->size;
    while (tile->done < size) {
        const size_t before = pixels->size;
        if (!tiling->codec.decode(batch->decoder, tile, pixels))
            return false;
        if (pixels->size == before)
            break;
        tile->done += pixels->size - before;
        if (is_spooled) {
            if (!spool_append(sweep->spool, pixels->data, pixels->size))
                return false;
            pixels->size = 0;
        }
    }
    item->decoded.size = tile->done;
    return true;
}

static struct batch_item *item_at(const struct batch *batch, size_t index)
{
    return (struct batch_item *)(void *)batch->items->data + index;
}

static void decode_batch(struct job *job)
{
    struct batch *batch = (struct batch *)job;
    for (size_t i = 0; i < batch->count; i++) {
        struct batch_item *item = item_at(batch, i);
        if (!item->decoded.repeats && !decode(job->context, batch, item))
            batch->count = i;
    }
    defer(batch, &job->report);
}

struct sweep *sweep_new(struct pool *pool, const struct tiling *tiling, struct spool *spool)
{
    struct sweep *sweep = pool_object(pool, sizeof *sweep, NULL);
    if (!sweep)
        return NULL;
    uint64_t array_size = tiling->codec.unpacked_pixel_size;
    uint64_t tile_size = array_size > tiling->pixel_size ? array_size : tiling->pixel_size;
    for (size_t i = 0; i < tiling->axis_count; i++) {
        array_size = size_mul(array_size, tiling->axes[i]);
        tile_size = size_mul(tile_size, smaller(tiling->axes[i], tiling->sides[i]));
    }
    sweep->tiling = tiling;
    sweep->spool = spool;
    sweep->report = pool->report;
    sweep->is_huge = tile_size > TILE_MAX;
    const struct job_plan plan = {sizeof(struct batch), fetch_batch, decode_batch, sweep,
                                  sweep->is_huge ? 0 : array_size};
    sweep->jobs = jobs_new(pool, &plan);
    return sweep->jobs ? sweep : NULL;
}

bool sweep_restart(struct sweep *sweep, const struct route *route, uint64_t y, uint64_t column)
{
    const bool wasted = sweep->fetched > sweep->given;
    jobs_cancel(sweep->jobs);
    sweep->route = *route;
    sweep->y = y;
    sweep->column = column;
    sweep->fetched = sweep->given = sweep->plane = 0;
    sweep->ended = false;
    sweep->batch = NULL;
    return wasted;
}

const struct decoded_tile *sweep_next(struct sweep *sweep, uint64_t ahead)
{
    sweep->limit = size_add(++sweep->given, ahead);
    while (!sweep->batch || sweep->next == sweep->batch->count) {
        if (sweep->batch && sweep->batch->fault.failed)
            report_error(sweep->report, "%s", sweep->batch->fault.error);
        sweep->batch = jobs_next(sweep->jobs);
        sweep->next = 0;
        if (!sweep->batch)
            return NULL;
    }
    return &item_at(sweep->batch, sweep->next++)->decoded;
}

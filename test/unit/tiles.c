/* Tiled rasters give the right pixels in any order of reading, and fetch few tiles but those. */
#include "raster/tiles.h"

#include "../helpers/random.h"
#include "io/jobs.h"

#include <stdio.h>
#include <stdlib.h>

enum { NO_TILE = -1 };

/* Each sample is its own index in the array. */
struct array {
    uint64_t axes[3], sides[3];
    int64_t unreadable, damaged; /* tiles */
    uint64_t fetches;
    struct report report;
    struct pool pool;
};

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "wrong: %s\n", what);
    exit(EXIT_FAILURE);
}

static bool fetch(void *context, const struct tile *tile, struct buffer *stored)
{
    struct array *array = context;
    array->fetches++;
    if ((int64_t)tile->number == array->unreadable)
        return FAIL(&array->report, "unreadable");
    return buffer_append(stored, &tile->number, sizeof tile->number);
}

static void *new_decoder(void *context, struct pool *pool)
{
    (void)pool;
    return context;
}

/* A row at a time. */
static bool decode(void *decoder, const struct tile *tile, struct buffer *to)
{
    const struct array *array = decoder;
    const uint64_t *axes = array->axes, *sides = array->sides;
    const uint64_t number = *(const uint64_t *)(const void *)tile->stored;
    if ((int64_t)number == array->damaged)
        return FAIL(to->report, "damaged");
    const uint64_t per_plane = divide_up(axes[0], sides[0]) * divide_up(axes[1], sides[1]);
    const uint64_t height = at_most(axes[1] - tile->y, (size_t)sides[1]);
    const uint64_t row = tile->done / sizeof(uint32_t) / tile->width;
    const uint64_t plane = number / per_plane * sides[2] + row / height;
    uint32_t *samples = buffer_extend(to, tile->width * sizeof *samples);
    for (size_t x = 0; samples && x < tile->width; x++)
        samples[x] = (uint32_t)((plane * axes[1] + tile->y + row % height) * axes[0] + tile->x + x);
    return samples != NULL;
}

/* With one channel, the raster runs through all the planes. */
static struct raster *open_array(struct array *array, uint32_t channels)
{
    pool_clear(&array->pool);
    array->report.failed = false;
    array->pool.report = &array->report;
    array->fetches = 0;
    const struct tiling tiling = {
        3, array->axes, array->sides, 4, {fetch, new_decoder, decode, array, 4}};
    const struct image image = {.width = (uint32_t)array->axes[0],
                                .height = array->axes[1] * (channels > 1 ? 1 : array->axes[2]),
                                .channels = 1,
                                .type = U32};
    return raster_tiled(&array->pool, &image, tiles_new(&array->pool, &tiling), 0, channels);
}

static bool read_run(struct raster *raster, uint64_t first, size_t count)
{
    static uint32_t samples[3 * 4096];
    const struct image *image = &raster->image;
    if (!raster->read(raster, first, count, samples))
        return false;
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < image->channels; c++)
            require(samples[i * image->channels + c] == c * image_pixels(image) + first + i,
                    "a sample");
    return true;
}

static bool read_window(struct raster *raster, size_t x, size_t y, size_t width, size_t height,
                        bool backwards)
{
    for (size_t i = 0; i < height; i++) {
        const uint64_t row = y + (backwards ? height - 1 - i : i);
        if (!read_run(raster, row * raster->image.width + x, width))
            return false;
    }
    return true;
}

static size_t below(size_t limit)
{
    return random_below((uint32_t)limit);
}

static void check_any_order(uint32_t channels)
{
    struct array array = {{300, 200, 3},
                          {1 + below(400), 1 + below(1 + below(250)), 1 + below(3)},
                          NO_TILE,
                          .damaged = NO_TILE};
    struct raster *raster = open_array(&array, channels);
    const size_t width = raster->image.width, height = (size_t)raster->image.height;
    for (int turn = 0; turn < 12; turn++) {
        const size_t x = turn % 3 ? below(width) : 0, y = below(height);
        const size_t columns = x ? 1 + below(width - x) : width;
        require(read_window(raster, x, y, columns, 1 + below(height - y), below(2)) &&
                    read_run(raster, below(width * height - 4096), 1 + below(4096)),
                "a read");
    }
    pool_clear(&array.pool);
}

static void check_economy(bool backwards)
{
    struct array array = {{1024, 512, 1}, {64, 32, 1}, NO_TILE, .damaged = NO_TILE};
    require(read_window(open_array(&array, 1), 0, 0, 1024, 512, backwards) && array.fetches == 256,
            "each tile is fetched once");
    require(read_window(open_array(&array, 1), 100, 50, 128, 64, backwards) && array.fetches == 9,
            "a window fetches the tiles that it touches");
    require(read_window(open_array(&array, 1), 700, 300, 1, 1, backwards) && array.fetches == 1,
            "a pixel fetches its tile");

    array.damaged = 8 * 16 + 3;
    array.unreadable = 8 * 16 + 5;
    require(read_window(open_array(&array, 1), 0, backwards ? 288 : 0, 1024, 224, backwards),
            "a tile that is only foreseen is no error");
    require(!read_window(open_array(&array, 1), 0, 0, 1024, 512, backwards) &&
                !strcmp(array.report.error, "damaged"),
            "the first error");
    pool_clear(&array.pool);
}

int main(void)
{
    for (size_t threads = 1; threads <= 7; threads += 3) {
        jobs_allow_threads(threads);
        check_economy(false);
        check_economy(true);
        for (int i = 0; i < 16; i++)
            check_any_order(i % 2 ? 3 : 1);
    }
    return EXIT_SUCCESS;
}

/*
 * Any chain of cuts, flips and reductions composes to the right map. Each pixel starts out holding
 * its own coordinates, which means of blocks and moves alike keep true. So after every step, and a
 * trip through the kept stream, a pixel's values must be where the map says that it came from.
 */
#include "../helpers/random.h"
#include "compute/cut.h"
#include "compute/flip.h"
#include "compute/scale.h"
#include "formats/list.h"
#include "formats/nrrd/nrrd.h"
#include "reading/reader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { CHAINS = 150, STEPS = 5 };

static bool read_coordinates(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct image *image = &raster->image;
    double *values = to;
    for (uint64_t pixel = first; pixel < first + count; pixel++) {
        const uint64_t row = pixel / image->width;
        *values++ = (double)(pixel % image->width) + 0.5;
        *values++ =
            (double)(image->row_order == ROWS_TOP_DOWN ? row : image->height - 1 - row) + 0.5;
    }
    return true;
}

/* On a rotated grid far from the origin, where rounding would show. */
static struct raster *source_image(struct pool *pool)
{
    static const struct grid grid = {
        2, {512345.678, 5432109.876}, false, {{0.3, 0.1}, {0.07, -0.21}}, {NULL}};
    struct image image = {.width = 20 + random_below(40),
                          .height = 20 + random_below(40),
                          .channels = 2,
                          .type = F64,
                          .byte_order = host_order(),
                          .row_order = random_below(2) ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP};
    struct description *description = description_edit(&image, pool);
    if (!description)
        abort();
    description->place.kind = PLACE_CURVED;
    description->place.header = (struct stored_header){"test", (const uint8_t *)"", 0};
    description->place.grid = random_below(4) ? &grid : NULL;
    return raster_new(pool, sizeof(struct raster), &image, read_coordinates, true);
}

static uint32_t divisor_of(uint64_t side)
{
    uint32_t divisor = 1 + random_below(4);
    while (side % divisor)
        divisor--;
    return divisor;
}

static struct raster *move(struct raster *raster)
{
    const uint32_t width = raster->image.width, height = (uint32_t)raster->image.height;
    const uint32_t kind = random_below(3), left = random_below(width / 4 + 1),
                   top = random_below(height / 4 + 1);
    const uint32_t across = divisor_of(width), down = divisor_of(height), flips = random_below(8);
    if (kind == 0)
        return raster_flip(raster, (struct flip){flips & 1, flips & 2, flips & 4});
    if (kind == 1)
        return raster_scale(raster, width / across, height / down, SCALE_AREA);
    const struct box box =
        box_at(left, top, width - left - (across > 1 && width - left > 1), height - top);
    return raster_cut(raster, &box, 1);
}

/* Writes the raster as a kept stream, and opens the reader on that. */
static struct raster *through_stream(struct raster *raster, struct reader *reader)
{
    static struct settings none;
    static struct keeping keeping = {.on = true};
    static struct sink sink;
    FILE *file = tmpfile();
    if (!file)
        abort();
    sink_open(&sink, fileno(file));
    if (!nrrd_write(&(struct output){.sink = &sink, .settings = &none}, raster))
        abort();
    sink_flush(&sink);
    reader_close(reader);
    static const struct format *const formats[] = {&nrrd_format, NULL};
    static const struct label *const labels[] = {NULL};
    *reader = (struct reader){
        .formats = formats, .labels = labels, .settings = &none, .keeping = &keeping};
    if (lseek(fileno(file), 0, SEEK_SET) || dup2(fileno(file), STDIN_FILENO) < 0 || fclose(file) ||
        !reader_open(reader, NULL, NULL) || !reader_next(reader))
        abort();
    return reader_raster(reader);
}

/* The map is of whole numbers, and must have come through the stream as just that. */
static bool is_where_it_says(struct raster *raster)
{
    const struct pixel_map *map = &description_of(&raster->image)->place.map;
    const uint32_t width = raster->image.width;
    bool is_right = map->corner.x == floor(map->corner.x) && map->corner.y == floor(map->corner.y);
    for (struct cursor c = {.raster = raster}; cursor_next(&c);) {
        const double *values = c.data;
        for (uint64_t pixel = c.first; pixel < c.first + c.count; pixel++, values += 2) {
            const uint64_t row = pixel / width;
            const struct point from =
                map_point(map, (struct point){(double)(pixel % width) + 0.5, (double)row + 0.5});
            is_right &= hypot(from.x - values[0], from.y - values[1]) < 1e-9;
        }
    }
    return is_right && !raster_report(raster)->failed;
}

int main(void)
{
    for (int chain = 0; chain < CHAINS; chain++) {
        struct report report = {0};
        struct pool pool = {.report = &report};
        struct reader reader = {0};
        struct raster *raster = source_image(&pool);
        for (int step = 0; step < STEPS; step++) {
            raster = through_stream(move(raster), &reader);
            if (!raster || !is_where_it_says(raster)) {
                printf("chain %d goes wrong at step %d\n", chain, step);
                return EXIT_FAILURE;
            }
        }
        reader_close(&reader);
        pool_clear(&pool);
    }
    return EXIT_SUCCESS;
}

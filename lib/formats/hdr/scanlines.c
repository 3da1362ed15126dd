#include "formats/hdr/scanlines.h"

#include "formats/hdr/hdr.h"
#include "io/cpu.h"

#include <inttypes.h>

struct scanlines {
    struct raster raster;
    struct source *source;
    uint64_t next;   /* the scanline that the source is at */
    uint8_t *planes; /* a scanline, one component after the other */
    bool has_planes; /* of the scanline before the next */

    /* Nothing tells where a scanline starts but the one before, so some places are remembered. */
    struct buffer *starts;
    uint64_t lines_per_start;
};

static bool refuse(const struct scanlines *lines, const char *kind, const char *fault)
{
    return FAIL(raster_report(&lines->raster), "%s: scanline %" PRIu64 " of %" PRIu64 " %s", kind,
                lines->next + 1, lines->raster.image.height, fault);
}

/* Consumes so many bytes, which last until the next call. */
static inline const uint8_t *take(struct scanlines *lines, size_t size)
{
    struct source *source = lines->source;
    if (source_peek(source, size - 1) == END_OF_INPUT) {
        refuse(lines, "truncated", "is not all there");
        return NULL;
    }
    source->next += size;
    return source->next - size;
}

/* With no `to`, it only passes over the component. */
static bool read_component(struct scanlines *lines, uint8_t *to)
{
    const size_t width = lines->raster.image.width;
    for (size_t x = 0, count; x < width; x += count) {
        const uint8_t *code = take(lines, 1);
        if (!code)
            return false;
        const bool is_run = *code > HDR_LITERALS_MAX;
        count = is_run ? *code - (size_t)HDR_LITERALS_MAX : *code;
        if (!count || count > width - x)
            return refuse(lines, "damaged", count ? "has a run past its end" : "has an empty run");
        const uint8_t *bytes = take(lines, is_run ? 1 : count);
        if (!bytes)
            return false;
        if (to && is_run)
            memset(to + x, *bytes, count);
        else if (to)
            memcpy(to + x, bytes, count);
    }
    return true;
}

static bool read_coded(struct scanlines *lines, bool wanted)
{
    const size_t width = lines->raster.image.width;
    if (load_uint(take(lines, 4) + 2, 2, true) != width)
        return refuse(lines, "damaged", "is not of the length that the header gives");
    for (size_t i = 0; i < 4; i++)
        if (!read_component(lines, wanted ? lines->planes + i * width : NULL))
            return false;
    return true;
}

/*
 * In the first versions, a pixel of 1, 1, 1, n repeats the one before n times. Each further one in
 * a row gives the next higher byte of that count.
 */
static bool read_flat(struct scanlines *lines)
{
    const size_t width = lines->raster.image.width;
    uint64_t weight = 1;
    for (size_t x = 0; x < width;) {
        const uint8_t *pixel = take(lines, 4);
        if (!pixel)
            return false;
        if (!x || pixel[0] != 1 || pixel[1] != 1 || pixel[2] != 1) {
            for (size_t i = 0; i < 4; i++)
                lines->planes[i * width + x] = pixel[i];
            x++;
            weight = 1;
            continue;
        }
        if (weight > width || pixel[3] * weight > width - x)
            return refuse(lines, "damaged", "has a run past its end");
        const size_t count = (size_t)(pixel[3] * weight);
        for (size_t i = 0; i < 4; i++)
            memset(lines->planes + i * width + x, lines->planes[i * width + x - 1], count);
        x += count;
        weight *= 256;
    }
    return true;
}

static bool read_next(struct scanlines *lines, bool wanted)
{
    struct source *source = lines->source;
    const size_t width = lines->raster.image.width;
    const uint64_t start = source_tell(source), known = lines->starts->size / sizeof start;
    if (lines->next == known * lines->lines_per_start &&
        !buffer_append(lines->starts, &start, sizeof start))
        return false;
    const bool is_coded = width >= HDR_CODED_MIN && width <= HDR_CODED_MAX &&
                          source_peek(source, 3) != END_OF_INPUT && source->next[0] == 2 &&
                          source->next[1] == 2 && source->next[2] < 128;
    if (!(is_coded ? read_coded(lines, wanted) : read_flat(lines)))
        return false;
    lines->next++;
    lines->has_planes = wanted;
    return true;
}

static bool go_to(struct scanlines *lines, uint64_t line)
{
    const uint64_t *starts = (const void *)lines->starts->data;
    const size_t known = lines->starts->size / sizeof *starts;
    const size_t nearest = known ? at_most(line / lines->lines_per_start, known - 1) : 0;
    if (line < lines->next || nearest * lines->lines_per_start > lines->next) {
        source_seek(lines->source, starts[nearest]);
        lines->next = nearest * lines->lines_per_start;
        lines->has_planes = false;
    }
    while (lines->next < line)
        if (!read_next(lines, false))
            return false;
    return true;
}

static void join(uint32_t *restrict to, const uint8_t *restrict planes, size_t width, size_t count)
{
    for (size_t x = 0; x < count; x++)
        to[x] = planes[x] | (uint32_t)planes[width + x] << 8 |
                (uint32_t)planes[2 * width + x] << 16 | (uint32_t)planes[3 * width + x] << 24;
}

AVX2_TWIN(void, join,
          (uint32_t *restrict to, const uint8_t *restrict planes, size_t width, size_t count),
          join(to, planes, width, count))

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct scanlines *lines = (struct scanlines *)raster;
    const bool in_hand = lines->has_planes && lines->next == y + 1;
    if (!in_hand && !(go_to(lines, y) && read_next(lines, true)))
        return false;
    FASTEST(join)(to, lines->planes + x, raster->image.width, count);
    return true;
}

static bool read_pixels(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *scanlines_open(struct pool *pool, const struct image *image, struct source *source)
{
    struct scanlines *lines = raster_new(pool, sizeof *lines, image, read_pixels, source->seekable);
    if (!lines)
        return NULL;
    lines->source = source;
    lines->lines_per_start = divide_up(image->height, 128 * KIB);
    lines->starts = buffer_new(pool);
    lines->planes = pool_bytes(pool, 4 * (uint64_t)image->width);
    return lines->starts && lines->planes ? &lines->raster : NULL;
}

bool scanlines_finish(struct raster *raster)
{
    return go_to((struct scanlines *)raster, raster->image.height);
}

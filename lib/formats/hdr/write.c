#include "formats/hdr/hdr.h"

#include "formats/hdr/header.h"
#include "io/cpu.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "writing/storage.h"

#include <inttypes.h>
#include <math.h>

/* A shorter run saves nothing among literals. */
enum { RUN_MIN = 4, RUN_MAX = 127 };

/* The bits of the greatest value that a pixel holds, and of the least that is not written as 0. */
#define GREATEST_BITS 0x7eff0000
#define LEAST_BITS (8 << 23)

/* Returns the bits of the nearest value in range, and counts the others. */
static inline int32_t clamp(float value, uint32_t *clamped)
{
    const int32_t bits = (int32_t)float_bits(value), size = bits & INT32_MAX;
    const int32_t is_lost = (size > 0x7f800000) | ((bits < 0) & (size > 0));
    *clamped += (uint32_t)(is_lost | (size > GREATEST_BITS));
    return (size < GREATEST_BITS ? size : GREATEST_BITS) & (is_lost - 1);
}

/* Makes a plane of each component, with mantissas rounded. Returns how many samples it clamped. */
static uint32_t pack(uint8_t *restrict planes, size_t width, const float *restrict from,
                     size_t count)
{
    uint32_t clamped = 0;
    uint8_t *restrict reds = planes, *restrict greens = reds + width;
    uint8_t *restrict blues = greens + width, *restrict exponents = blues + width;
    for (size_t i = 0; i < count; i++) {
        const int32_t r = clamp(from[3 * i], &clamped), g = clamp(from[3 * i + 1], &clamped);
        const int32_t b = clamp(from[3 * i + 2], &clamped);
        const int32_t most_of_two = r > g ? r : g, most = most_of_two > b ? most_of_two : b;
        /* Half a step is added, so that a mantissa that would round to 256 takes the next power. */
        const uint32_t power = (uint32_t)(most + 0x8000) >> 23,
                       shown = -(uint32_t)(most >= LEAST_BITS);
        const float scale = float_from_bits((261 - power) << 23 & shown);
        reds[i] = (uint8_t)(int32_t)(float_from_bits((uint32_t)r) * scale + 0.5F);
        greens[i] = (uint8_t)(int32_t)(float_from_bits((uint32_t)g) * scale + 0.5F);
        blues[i] = (uint8_t)(int32_t)(float_from_bits((uint32_t)b) * scale + 0.5F);
        exponents[i] = (uint8_t)((power + 2) & shown);
    }
    return clamped;
}

AVX2_TWIN(uint32_t, pack,
          (uint8_t *restrict planes, size_t width, const float *restrict from, size_t count),
          return pack(planes, width, from, count))

/* Where the next run starts, or `width` if there is none. It tries five places at a time. */
static size_t find_run(const uint8_t *bytes, size_t x, size_t width)
{
    for (; x + RUN_MIN <= width; x += 5) {
        const uint64_t word = load64(bytes + x, false), steps = word ^ word >> 8;
        const uint64_t changes = steps | steps >> 8 | steps >> 16;
        const uint64_t runs = (changes - EACH_BYTE) & ~changes & UINT64_C(0x8080808080);
        if (runs) {
            x += trailing_zeros(runs) / 8;
            return x + RUN_MIN <= width ? x : width;
        }
    }
    return width;
}

static void write_component(struct sink *sink, const uint8_t *bytes, size_t width)
{
    char *to = sink_room(sink, width + width / HDR_LITERALS_MAX + 2);
    for (size_t x = 0, count; x < width; x += count) {
        for (const size_t run = find_run(bytes, x, width); x < run; x += count) {
            count = at_most(run - x, HDR_LITERALS_MAX);
            *to++ = (char)count;
            memcpy(to, bytes + x, count);
            to += count;
        }
        const size_t most = at_most(width - x, RUN_MAX);
        for (count = 0; count < most && bytes[x + count] == bytes[x];)
            count++;
        if (count) {
            *to++ = (char)(HDR_LITERALS_MAX + count);
            *to++ = (char)bytes[x];
        }
    }
    sink_commit(sink, to);
}

static void write_scanline(struct sink *sink, const uint8_t *planes, size_t width)
{
    if (width >= HDR_CODED_MIN && width <= HDR_CODED_MAX) {
        sink_write(sink, (uint8_t[]){2, 2, (uint8_t)(width >> 8), (uint8_t)width}, 4);
        for (size_t i = 0; i < 4; i++)
            write_component(sink, planes + i * width, width);
        return;
    }
    for (const uint8_t *at = planes; at < planes + width; at++)
        sink_write(sink, (uint8_t[]){at[0], at[width], at[2 * width], at[3 * width]}, 4);
}

static bool write_pixels(struct raster *raster, struct sink *sink)
{
    const size_t width = raster->image.width;
    /* The search for runs looks a word ahead. */
    uint8_t *planes = pool_object(raster->pool, 4 * width + sizeof(uint64_t), NULL);
    uint64_t clamped = 0;
    size_t x = 0;
    for (struct cursor c = {.raster = raster}; planes && !sink->error && cursor_next(&c);) {
        for (size_t done = 0, count; done < c.count; done += count) {
            count = at_most(c.count - done, width - x);
            clamped += FASTEST(pack)(planes + x, width, (const float *)c.data + 3 * done, count);
            x = (x + count) % width;
            if (!x)
                write_scanline(sink, planes, width);
        }
    }
    if (clamped)
        report_note(raster_report(raster),
                    "clamped %" PRIu64 " sample%s: Radiance holds 0 to 1.7e38, and NaN becomes 0",
                    clamped, plural(clamped));
    return !sink->error && !raster_report(raster)->failed;
}

/* Whether a line of the kept header still holds, now that pixels may have been moved. */
static bool holds(const char *line, const struct hdr_header *kept, const struct image *image)
{
    const struct pixel_map *map = &description_of(image)->place.map;
    const bool by_columns = kept->outer.axis == 'X';
    if (hdr_value(line, "VIEW"))
        return map_is_identity(map) &&
               image->width == (by_columns ? kept->outer : kept->inner).length &&
               image->height == (by_columns ? kept->inner : kept->outer).length;
    return !hdr_value(line, "PIXASPECT") ||
           (map->across.y == 0 && fabs(map->across.x) == fabs(map->down.y));
}

static void write_line(struct sink *sink, const char *line)
{
    for (; *line; line++) {
        const bool is_control = ((uint8_t)*line < ' ' && *line != '\t') || *line == 0x7f;
        sink_write(sink, is_control ? "?" : line, 1);
    }
    sink_text(sink, "\n");
}

static bool write_header(struct sink *sink, struct raster *raster, bool is_grey)
{
    const struct image *image = &raster->image;
    const struct stored_header *stored = &description_of(image)->header, none = {0};
    struct hdr_header kept;
    if (!hdr_header_parse(&kept, header_is_of(stored, "hdr") ? stored : &none, raster->pool))
        return false;
    sink_text(sink, "#?RADIANCE\n");
    for (const char *line = kept.lines; *line; line = hdr_next_line(line)) {
        if (!holds(line, &kept, image)) {
            report_note(raster_report(raster), "dropped %.*s, which moving the pixels made untrue",
                        (int)strcspn(line, "="), line);
        } else if (!hdr_value(line, "FORMAT")) {
            write_line(sink, line);
        }
    }
    const char *format = hdr_is_format(&kept, HDR_XYZE) && !is_grey ? HDR_XYZE : HDR_RGBE;
    sink_print(sink, "FORMAT=%s\n\n-Y %" PRIu64 " +X %" PRIu32 "\n", format, image->height,
               image->width);
    return true;
}

static bool write_hdr(struct output *output, struct raster *raster)
{
    static const struct storage storage = {.name = "Radiance",
                                           .types = TYPE_BIT(F32) | TYPE_BIT(F64)};
    static const uint32_t grey_thrice[] = {0, 0, 0};
    raster = raster_real(raster_opaque_picture(raster, "Radiance"), NULL);
    raster = raster_as(output_stored(output, raster, &storage), F32, host_order(), ROWS_TOP_DOWN);
    const bool is_grey = raster && raster->image.channels == 1;
    if (is_grey)
        raster = raster_channels(raster, grey_thrice, 3);
    return raster && write_header(output->sink, raster, is_grey) &&
           write_pixels(raster, output->sink);
}

const struct writer hdr_writer = {.write = write_hdr};

#include "formats/flo/flo.h"

#include "io/cpu.h"
#include "raster/convert.h"
#include "raster/packed.h"
#include "reading/reader.h"

#include <math.h>

/* All ones if a component beyond 1e9 in size, or NaN, marks the vector as unknown. */
static inline uint32_t unknown_mask(uint32_t u, uint32_t v)
{
    const int32_t limit = (int32_t)float_bits(1e9F);
    return -(uint32_t)(((int32_t)(u & INT32_MAX) > limit) | ((int32_t)(v & INT32_MAX) > limit));
}

static inline float or_nan(uint32_t bits, uint32_t mask)
{
    return float_from_bits((bits & ~mask) | (float_bits(NAN) & mask));
}

static void mark_unknown(float *vectors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t u = float_bits(vectors[2 * i]), v = float_bits(vectors[2 * i + 1]);
        vectors[2 * i] = or_nan(u, unknown_mask(u, v));
        vectors[2 * i + 1] = or_nan(v, unknown_mask(u, v));
    }
}

AVX2_TWIN(void, mark_unknown, (float *vectors, size_t count), mark_unknown(vectors, count))

static bool apply_marking(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster;
    (void)from;
    FASTEST(mark_unknown)(to, count);
    return true;
}

static void widen(float *restrict to, const float *restrict vectors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[3 * i] = vectors[2 * i];
        to[3 * i + 1] = vectors[2 * i + 1];
        to[3 * i + 2] = 0;
    }
}

AVX2_TWIN(void, widen, (float *restrict to, const float *restrict vectors, size_t count),
          widen(to, vectors, count))

static bool apply_third_channel(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster;
    FASTEST(widen)(to, from, count);
    return true;
}

static struct raster *open_flo(struct reader *reader)
{
    struct image stored = reader->entry.image;
    stored.channels = 2;
    struct raster *raster = raster_packed(&reader->image_pool, &stored, reader->source, 0);
    raster =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *raster, apply_marking);
    if (reader->entry.image.channels == 2)
        return raster;
    raster = raster_pointwise(raster, sizeof *raster, apply_third_channel);
    if (raster)
        raster->image.channels = 3;
    return raster;
}

static bool read_flo(struct reader *reader)
{
    struct image *image = &reader->entry.image;
    uint8_t header[FLO_HEADER_SIZE];
    if (!source_claim(reader->source, sizeof header, "header") ||
        !source_read(reader->source, header, sizeof header))
        return false;
    *image = (struct image){.format = "flo",
                            .type = F32,
                            .byte_order = BYTES_LITTLE,
                            .row_order = ROWS_TOP_DOWN,
                            .tupltype = TUPLTYPE_FLOW};
    reader->entry.open = open_flo;
    /* PFM has no two channels, so flow data sets add a third of 0. */
    const uint32_t channels = reader_keeps(reader) || reader->listing ? 2 : 3;
    return image_set_size(image, load_uint(header + FLO_WIDTH_AT, 4, false),
                          load_uint(header + FLO_HEIGHT_AT, 4, false), channels, &reader->report) &&
           reader_claim(reader, size_mul(image_pixels(image), 2 * sizeof(float)));
}

static void describe_flo(struct reader *reader, struct description *description)
{
    const struct image *image = &reader->entry.image;
    struct channel *channels =
        description_edit_channels(description, image, image->channels, &reader->image_pool);
    if (channels) {
        channels[0].name = "u";
        channels[1].name = "v";
    }
}

const struct format flo_format = {.label = &flo_label, .read = read_flo, .describe = describe_flo};

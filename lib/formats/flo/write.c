#include "formats/flo/flo.h"

#include "io/cpu.h"
#include "raster/convert.h"
#include "writing/storage.h"

#include <inttypes.h>
#include <math.h>

#define UNKNOWN 1e10F

static void mark_unknown(float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = isnan(samples[i]) ? UNKNOWN : samples[i];
}

AVX2_TWIN(void, mark_unknown, (float *samples, size_t count), mark_unknown(samples, count))

static bool apply_marking(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster;
    (void)from;
    FASTEST(mark_unknown)(to, 2 * count);
    return true;
}

/* The third channel is expected to be 0, or NaN in a hole. */
static bool apply_two_channels(struct raster *raster, void *to, const void *from, size_t count)
{
    float *restrict vectors = to;
    const float *restrict wide = from;
    bool has_values = false;
    for (size_t i = 0; i < count; i++) {
        memcpy(vectors + 2 * i, wide + 3 * i, 2 * sizeof *wide);
        has_values |= fabsf(wide[3 * i + 2]) > 0;
    }
    if (has_values)
        report_note(raster_report(raster),
                    "dropped channel 3, which is not all 0; -channel=1,2 says that is meant");
    return true;
}

static bool write_flo(struct output *output, struct raster *raster)
{
    static const struct storage storage = {.name = "FLO", .types = TYPE_BIT(F32) | TYPE_BIT(F64)};
    raster = output_stored(output, raster_real(raster, NULL), &storage);
    raster = raster_as(raster, F32, host_order(), ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const struct image image = raster->image;
    if (image.channels != 2 && image.channels != 3)
        return FAIL(raster_report(raster),
                    "flow is two channels, or three with a last of 0, but this has %" PRIu32 "%s",
                    image.channels, image.channels > 3 ? "; pick two, as with -channel=1,2" : "");
    if (image.channels == 3 &&
        (raster = raster_pointwise(raster, sizeof *raster, apply_two_channels)))
        raster->image.channels = 2;
    raster =
        raster_byte_order(raster_pointwise(raster, sizeof *raster, apply_marking), BYTES_LITTLE);
    uint8_t header[FLO_HEADER_SIZE] = FLO_SIGNATURE;
    store_uint(header + FLO_WIDTH_AT, 4, false, image.width);
    store_uint(header + FLO_HEIGHT_AT, 4, false, image.height);
    if (raster)
        sink_write(output->sink, header, sizeof header);
    return raster_write(raster, output->sink);
}

const struct writer flo_writer = {.write = write_flo};

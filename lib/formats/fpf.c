#include "formats/fpf.h"

#include "formats/header.h"
#include "raster/convert.h"
#include "raster/packed.h"

#include <inttypes.h>

static const enum sample_type pixel_formats[] = {I16, I32, F32, F64};

/* value = (kelvin - zero) * degrees + offset */
static const struct {
    const char *symbol;
    double zero, degrees, offset;
} units[] = {[UNIT_UNSET] = {"K", 0, 1, 0},
             [UNIT_KELVIN] = {"K", 0, 1, 0},
             [UNIT_CELSIUS] = {"C", 273.15, 1, 0},
             [UNIT_FAHRENHEIT] = {"F", 273.15, 1.8, 32}};

/* A difference takes no offset. */
static struct raster *convert_unit(struct raster *raster, enum temperature_unit unit,
                                   bool difference, bool to_kelvin)
{
    const double zero = difference ? 0 : units[unit].zero, degrees = units[unit].degrees;
    const double offset = difference ? 0 : units[unit].offset;
    const struct affine affine = to_kelvin ? (struct affine){-offset, 1 / degrees, zero}
                                           : (struct affine){-zero, degrees, offset};
    return zero == 0 && degrees == 1 ? raster : raster_affine(raster, &affine, NULL, F32);
}

static uint64_t number_at(const struct reader *reader, size_t offset, size_t size)
{
    return load_uint((const uint8_t *)reader->entry.state + offset, size,
                     reader->entry.image.byte_order == BYTES_BIG);
}

const char *fpf_type_name(uint64_t type)
{
    static const char *const names[] = {
        "temperature",
        "temperature difference",
        "object signal by the specification, temperature difference by FLIR's C header",
        "object signal difference",
        "object signal",
        "object signal difference"};
    return type < COUNT_OF(names) ? names[type] : "unknown";
}

static struct raster *open_fpf(struct reader *reader)
{
    struct raster *raster =
        number_at(reader, FPF_VERSION_AT, 4) == 1
            ? raster_columns(&reader->image_pool, &reader->entry.image, reader->source)
            : reader_packed(reader);
    return convert_unit(raster, reader->options->thermal.unit,
                        number_at(reader, FPF_TYPE_AT, 2) != FPF_TEMPERATURE, false);
}

static bool set_unit(struct reader *reader)
{
    const struct thermal_options *thermal = &reader->options->thermal;
    const uint64_t type = number_at(reader, FPF_TYPE_AT, 2);
    if (type <= FPF_DIFFERENCE || (type == FPF_AMBIGUOUS && thermal->difference))
        reader->entry.image.unit = units[thermal->unit].symbol;
    else if (thermal->unit)
        return FAIL(&reader->report,
                    "-unit needs a temperature, but image type %" PRIu64 " is %s%s", type,
                    fpf_type_name(type),
                    type == FPF_AMBIGUOUS ? "; give -difference if it is the latter" : "");
    return true;
}

bool fpf_read(struct reader *reader)
{
    struct source *source = reader->source;
    struct image *image = &reader->entry.image;
    const uint64_t start = source_tell(source);
    uint8_t *header = reader->entry.state = pool_bytes(&reader->image_pool, FPF_HEADER_SIZE);
    if (!header || !source_claim(source, FPF_HEADER_SIZE, "header") ||
        !source_read(source, header, FPF_HEADER_SIZE))
        return false;
    image->byte_order = load_uint(header + FPF_VERSION_AT, 2, false) ? BYTES_LITTLE : BYTES_BIG;
    const uint64_t version = number_at(reader, FPF_VERSION_AT, 4);
    const uint64_t format = number_at(reader, FPF_FORMAT_AT, 2);
    const uint64_t given = number_at(reader, FPF_PIXELS_AT, 4);
    const uint64_t offset = given ? given : FPF_HEADER_SIZE;
    if (version != 1 && version != 2)
        return FAIL(&reader->report, "FPF version %" PRIu64 " is unknown; we read 1 and 2",
                    version);
    if (format >= COUNT_OF(pixel_formats))
        return FAIL(&reader->report, "pixel format %" PRIu64 " is unknown; FPF has 0 to 3", format);
    if (offset < FPF_HEADER_SIZE || offset > HEADER_MAX)
        return FAIL(&reader->report,
                    "pixel offset %" PRIu64 " is outside the limits of 892 bytes to 1 MiB", offset);
    image->format = "fpf";
    image->type = pixel_formats[format];
    image->row_order = ROWS_TOP_DOWN;
    reader->entry.open = open_fpf;
    reader->entry.describe = fpf_describe;
    return image_set_size(image, number_at(reader, FPF_WIDTH_AT, 2),
                          number_at(reader, FPF_HEIGHT_AT, 2), 1, &reader->report) &&
           set_unit(reader) &&
           source_claim(source, offset - FPF_HEADER_SIZE, "the header's padding") &&
           source_reach(source, start + offset) && reader_claim(reader, image_size(image));
}

bool fpf_write(struct sink *sink, struct raster *raster, const struct thermal_options *thermal,
               const struct write_options *options)
{
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    if (image->channels != 1)
        return FAIL(raster_report(raster),
                    "FPF holds one channel, not %" PRIu32 "; pick one with -channel=N",
                    image->channels);
    if (image->width > UINT16_MAX || image->height > UINT16_MAX)
        return FAIL(raster_report(raster),
                    "%" PRIu32 "x%" PRIu64 " is over FPF's limit of 65535 a side", image->width,
                    image->height);
    uint8_t header[FPF_HEADER_SIZE] = "FPF Public Image Format";
    store_uint(header + FPF_VERSION_AT, 4, false, 2);
    store_uint(header + FPF_PIXELS_AT, 4, false, FPF_HEADER_SIZE);
    store_uint(header + FPF_TYPE_AT, 2, false,
               thermal->difference ? FPF_DIFFERENCE : FPF_TEMPERATURE);
    store_uint(header + FPF_FORMAT_AT, 2, false, 2);
    store_uint(header + FPF_WIDTH_AT, 2, false, image->width);
    store_uint(header + FPF_HEIGHT_AT, 2, false, image->height);
    store_uint(header + FPF_FRAME_AT, 4, false, options->written);
    raster = raster_as(convert_unit(raster, thermal->unit, thermal->difference, true), F32,
                       BYTES_LITTLE, ROWS_TOP_DOWN);
    if (raster)
        sink_write(sink, header, sizeof header);
    return raster_write(raster, sink);
}

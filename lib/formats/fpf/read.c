#include "formats/fpf/fpf.h"

#include "formats/fpf/header.h"
#include "mapping/temperature.h"
#include "raster/transpose.h"
#include "reading/header.h"

#include <inttypes.h>

static const struct option rows[] = {
    {"difference", NULL, "image type 2 holds temperature differences", .take = option_flag},
};
static const struct option_group options = {OPTIONS(rows, bool, false)};

static uint64_t number_at(const struct reader *reader, size_t offset, size_t size)
{
    return load_uint((const uint8_t *)reader->entry.state + offset, size,
                     reader->entry.image.byte_order == BYTES_BIG);
}

static struct raster *open_fpf(struct reader *reader)
{
    struct raster *raster =
        number_at(reader, FPF_VERSION_AT, 4) == 1
            ? raster_columns(&reader->image_pool, &reader->entry.image, reader->source)
            : reader_packed(reader);
    const bool difference = number_at(reader, FPF_TYPE_AT, 2) != FPF_TEMPERATURE;
    return raster_from_kelvin(raster, settings_unit(reader->settings), difference,
                              settings_nodata(reader->settings));
}

static bool set_unit(struct reader *reader)
{
    const bool *difference = settings_of(reader->settings, &options);
    const uint64_t type = number_at(reader, FPF_TYPE_AT, 2);
    if (type != FPF_AMBIGUOUS)
        reader->entry.idle = (struct idle){"difference", "on FPF whose image type is not 2"};
    if (type <= FPF_DIFFERENCE || (type == FPF_AMBIGUOUS && *difference))
        reader->entry.image.unit = unit_symbol(settings_unit(reader->settings));
    else if (settings_given(reader->settings, "unit"))
        return FAIL(&reader->report,
                    "-unit needs a temperature, but image type %" PRIu64 " is %s%s", type,
                    fpf_type_name(type),
                    type == FPF_AMBIGUOUS ? "; give -difference if it is the latter" : "");
    return true;
}

static bool read_fpf(struct reader *reader)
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
    if (format >= COUNT_OF(fpf_pixel_formats))
        return FAIL(&reader->report, "pixel format %" PRIu64 " is unknown; FPF has 0 to 3", format);
    if (offset < FPF_HEADER_SIZE || offset > HEADER_MAX)
        return FAIL(&reader->report,
                    "pixel offset %" PRIu64 " is outside the limits of 892 bytes to 1 MiB", offset);
    image->format = "fpf";
    image->type = fpf_pixel_formats[format];
    image->row_order = ROWS_TOP_DOWN;
    reader->entry.open = open_fpf;
    return image_set_size(image, number_at(reader, FPF_WIDTH_AT, 2),
                          number_at(reader, FPF_HEIGHT_AT, 2), 1, &reader->report) &&
           set_unit(reader) &&
           source_claim(source, offset - FPF_HEADER_SIZE, "the header's padding") &&
           source_reach(source, start + offset) && reader_claim(reader, image_size(image));
}

const struct format fpf_format = {.label = &fpf_label,
                                  .read = read_fpf,
                                  .describe = fpf_describe,
                                  .list_stored = fpf_list_stored,
                                  .options = {&unit_options, &options}};

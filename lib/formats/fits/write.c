#include "formats/fits/fits.h"

#include "formats/fits/keys.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"

static bool take_key(const struct argument *argument)
{
    struct report report = {0};
    return fits_keys_add(argument->target, argument->text, &report) ||
           option_refuse(argument, report.error);
}

static bool check_keys(void *state, struct settings *settings)
{
    return fits_keys_check(state, &settings->report);
}

static const struct option rows[] = {
    {"key", "NAME=VALUE", "add a header card; may be repeated", .take = take_key},
};
const struct option_group fits_output_options = {rows, COUNT_OF(rows), sizeof(struct fits_keys),
                                                 NULL, check_keys};

struct card_writer {
    struct sink *sink;
    size_t count;
};

static void put_card(struct card_writer *writer, const char *text)
{
    sink_text(writer->sink, text);
    sink_repeat(writer->sink, ' ', CARD_SIZE - strlen(text));
    writer->count++;
}

static void put_value(struct card_writer *writer, const char *key, const char *value)
{
    char card[CARD_SIZE + 1];
    card_format(card, key, value);
    put_card(writer, card);
}

static void put_count(struct card_writer *writer, const char *key, uint64_t value)
{
    char text[NUMBER_TEXT_MAX];
    format_uint(text, value);
    put_value(writer, key, text);
}

static void write_header(struct sink *sink, const struct image *image, const struct fits_keys *keys,
                         uint64_t hdu)
{
    struct card_writer writer = {sink, 0};
    put_value(&writer, hdu ? "XTENSION" : "SIMPLE", hdu ? "'IMAGE   '" : "T");
    put_value(&writer, "BITPIX", "-32");
    put_count(&writer, "NAXIS", image->channels == 1 ? 2 : 3);
    put_count(&writer, "NAXIS1", image->width);
    put_count(&writer, "NAXIS2", image->height);
    if (image->channels != 1)
        put_count(&writer, "NAXIS3", image->channels);
    if (hdu) {
        put_count(&writer, "PCOUNT", 0);
        put_count(&writer, "GCOUNT", 1);
    } else {
        put_value(&writer, "EXTEND", "T");
    }
    if (image->row_order == ROWS_TOP_DOWN)
        put_value(&writer, "ROWORDER", "'TOP-DOWN'");
    /* No two HDUs may have the same name and version. */
    if (keys->has_version || (keys->has_name && hdu))
        put_count(&writer, "EXTVER", (keys->has_version ? keys->version : 1) + hdu);
    for (size_t i = 0; i < keys->count; i++)
        put_card(&writer, keys->cards[i]);
    put_card(&writer, "END");
    sink_repeat(sink, ' ', fits_padding(writer.count * CARD_SIZE));
}

bool fits_write(struct output *output, struct raster *raster)
{
    const struct fits_keys *keys = settings_of(output->settings, &fits_output_options);
    struct sink *sink = output->sink;
    raster = raster_opaque_picture(raster, "FITS");
    raster = raster_as(raster, F32, BYTES_BIG, output_row_order(output, ROWS_BOTTOM_UP));
    if (!raster)
        return false;
    write_header(sink, &raster->image, keys, output->written);
    if (!raster_write_planes(raster, sink))
        return false;
    sink_repeat(sink, '\0', fits_padding(image_size(&raster->image)));
    return true;
}

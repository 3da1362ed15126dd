#include "formats/fits/fits.h"

#include "formats/fits/keys.h"
#include "formats/fits/like.h"
#include "raster/channels.h"
#include "raster/convert.h"

static bool take_key(const struct argument *argument)
{
    struct report report = {0};
    return fits_keys_add(argument->target, argument->text, &report) ||
           option_refuse(argument, report.error);
}

static bool check_keys(void *state, struct settings *settings)
{
    return fits_like_path(settings) || fits_keys_check(state, &settings->report);
}

static const struct option rows[] = {
    {"key", "NAME=VALUE", "add a header card; may be repeated", .take = take_key},
};
const struct option_group fits_output_options = {rows, COUNT_OF(rows), sizeof(struct fits_keys),
                                                 NULL, check_keys};

static void add_structure(struct buffer *cards, const struct image *image, uint64_t hdu)
{
    cards_add(cards, hdu ? "XTENSION" : "SIMPLE", hdu ? "'IMAGE   '" : "T");
    cards_add(cards, "BITPIX", "-32");
    cards_add_count(cards, "NAXIS", image->channels == 1 ? 2 : 3);
    cards_add_count(cards, "NAXIS1", image->width);
    cards_add_count(cards, "NAXIS2", image->height);
    if (image->channels != 1)
        cards_add_count(cards, "NAXIS3", image->channels);
    if (hdu) {
        cards_add_count(cards, "PCOUNT", 0);
        cards_add_count(cards, "GCOUNT", 1);
    } else {
        cards_add(cards, "EXTEND", "T");
    }
    if (image->row_order == ROWS_TOP_DOWN)
        cards_add(cards, "ROWORDER", "'TOP-DOWN'");
}

static bool write_header(const struct output *output, const struct raster *raster)
{
    const struct fits_keys *keys = settings_of(output->settings, &fits_output_options);
    const struct image *image = &raster->image;
    struct buffer *cards = buffer_new(raster->pool);
    if (!cards)
        return false;
    add_structure(cards, image, output->written);
    if (output->state && !like_add(output, cards, image))
        return false;
    if (!fits_keys_apply(keys, cards, image->channels == 1 ? 2 : 3, output->written))
        return false;
    sink_write(output->sink, cards->data, cards->size);
    sink_text(output->sink, "END");
    sink_repeat(output->sink, ' ', fits_padding(cards->size + strlen("END")));
    return true;
}

bool fits_write(struct output *output, struct raster *raster)
{
    const struct like *like = output->state;
    const bool top_down = like && like->row_order == ROWS_TOP_DOWN;
    const enum row_order order =
        output_row_order(output, top_down ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP);
    raster = raster_opaque_picture(raster, "FITS");
    raster = raster_as(raster, F32, BYTES_BIG, order);
    if (!raster || !write_header(output, raster) || !raster_write_planes(raster, output->sink))
        return false;
    sink_repeat(output->sink, '\0', fits_padding(image_size(&raster->image)));
    return true;
}

const struct writer fits_writer = {.write = fits_write,
                                   .options = {&fits_output_options, &fits_like_options,
                                               &fits_hdu_options, &output_order_options}};

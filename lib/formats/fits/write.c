/* Writes the first array as the primary HDU, and later ones as IMAGE extensions. */
#include "formats/fits/fits.h"

#include "formats/fits/edit.h"
#include "formats/fits/header.h"
#include "formats/fits/keys.h"
#include "formats/fits/options.h"
#include "formats/fits/scaling.h"
#include "formats/gzip/gzip.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "writing/like.h"
#include "writing/storage.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool take_key(const struct argument *argument)
{
    struct report report = {0};
    return fits_keys_add(argument->target, argument->text, &report) ||
           option_refuse(argument, report.error);
}

static bool check_options(void *keys, struct settings *settings)
{
    const struct hdu_choice *choice = settings_of(settings, &fits_hdu_options);
    if (like_path(settings))
        return choice->rule != HDU_ALL ||
               FAIL(&settings->report, "-like copies one header, not -hdu=all");
    if (settings_given(settings, "hdu"))
        return FAIL(&settings->report, "-hdu needs -like");
    return fits_keys_check(keys, &settings->report);
}

static const struct option rows[] = {
    {"key", "NAME=VALUE", "add a header card; may be repeated", .take = take_key},
};
static const struct option_group key_options = {rows, COUNT_OF(rows), sizeof(struct fits_keys),
                                                NULL, check_options};

struct hdu_label {
    char name[CARD_SIZE + 1];
    uint64_t version;
};

/* The output's state. */
struct file {
    uint64_t hdus;
    uint64_t data_size;    /* of the last HDU, so far */
    struct buffer *labels; /* of those that have a name */
};

/* FITS has these only as the type of the other sign, with BZERO. */
static bool is_shifted(enum sample_type type)
{
    return type == I8 || type == U16 || type == U32 || type == U64;
}

static void add_structure(struct buffer *cards, const struct image *image,
                          const struct layout *layout, bool is_primary)
{
    const struct sample_traits *type = &sample_traits[image->type];
    char bitpix[32];
    snprintf(bitpix, sizeof bitpix, "%s%zu", type->is_float ? "-" : "", 8 * type->size);
    cards_add(cards, is_primary ? "SIMPLE" : "XTENSION", is_primary ? "T" : "'IMAGE   '");
    cards_add(cards, "BITPIX", bitpix);
    cards_add_count(cards, "NAXIS", layout->count);
    for (size_t i = 0; i < layout->count; i++)
        cards_add_count(cards, numbered_key("NAXIS", i + 1).text, layout->lengths[i]);
    if (is_primary) {
        cards_add(cards, "EXTEND", "T");
    } else {
        cards_add_count(cards, "PCOUNT", 0);
        cards_add_count(cards, "GCOUNT", 1);
    }
    if (image->row_order == ROWS_TOP_DOWN)
        cards_add(cards, "ROWORDER", "'TOP-DOWN'");
}

/* BSCALE and BZERO stand for all the channels. */
static bool has_one_gain(const struct image *image)
{
    const struct channel first = image_channel(image, 0);
    bool is_one = isnormal(first.gain) && isfinite(first.offset);
    for (size_t i = 1; is_one && i < image->channels; i++)
        is_one = image_channel(image, i).gain == first.gain &&
                 image_channel(image, i).offset == first.offset;
    return is_one;
}

/* In integers, since a double cannot hold a small mark once 2^63 is taken from it. */
static int64_t stored_mark(const struct image *image, double shift)
{
    if (image->type == U64 && image->nodata < shift)
        return INT64_MIN + (int64_t)image->nodata;
    return image->nodata - shift >= 0x1p63 ? INT64_MAX : (int64_t)(image->nodata - shift);
}

static void add_scaling(struct buffer *cards, const struct image *image)
{
    const struct sample_traits *type = &sample_traits[image->type];
    const struct channel channel =
        has_one_gain(image) ? image_channel(image, 0) : (struct channel){.gain = 1};
    const double shift = image->type == I8         ? -128
                         : is_shifted(image->type) ? ldexp(1, 8 * (int)type->size - 1)
                                                   : 0;
    char text[32];
    if (channel.gain != 1 || channel.offset != 0) {
        cards_set_real(cards, "BSCALE", channel.gain);
        cards_set_real(cards, "BZERO", channel.offset + channel.gain * shift);
    } else if (shift != 0) {
        snprintf(text, sizeof text, "%.0f", shift);
        cards_add(cards, "BSCALE", "1");
        cards_add(cards, "BZERO", text);
    }
    if (image->holes == HOLES_MARKED) {
        snprintf(text, sizeof text, "%" PRId64, stored_mark(image, shift));
        cards_add(cards, "BLANK", text);
    }
}

/* No two HDUs may have the same name and version, though kept images may come with them. */
static bool make_label_unique(struct buffer *cards, struct file *file, struct settings *settings)
{
    struct card name;
    struct hdu_label label;
    const struct hdu header = {.cards = cards, .number = 1};
    hdu_name(&header, &name, &label.version);
    if (!*name.value)
        return true;
    memcpy(label.name, name.value, sizeof label.name);
    if (!file->labels)
        file->labels = buffer_new(&settings->pool);
    const struct hdu_label *earlier = file->labels ? (const void *)file->labels->data : NULL;
    uint64_t highest = 0;
    bool is_taken = false;
    for (size_t i = 0; earlier && i < file->labels->size / sizeof label; i++) {
        if (strcmp(earlier[i].name, label.name) != 0)
            continue;
        is_taken |= earlier[i].version == label.version;
        highest = earlier[i].version > highest ? earlier[i].version : highest;
    }
    if (is_taken) {
        label.version = highest + 1;
        cards_remove(cards, "EXTVER ");
        cards_add_count(cards, "EXTVER", label.version);
    }
    return (file->labels && buffer_append(file->labels, &label, sizeof label)) ||
           FAIL(cards->report, "%s", settings->report.error);
}

static bool write_header(const struct output *output, struct file *file,
                         const struct raster *raster)
{
    const struct fits_keys *keys = settings_of(output->settings, &key_options);
    const struct image *image = &raster->image;
    const bool keeps = output_keeps(output);
    const struct layout layout = layout_of(image, keeps);
    struct buffer *cards = buffer_new(raster->pool);
    if (!cards)
        return false;
    add_structure(cards, image, &layout, !file->hdus);
    add_scaling(cards, image);
    const uint64_t repeat = keeps && !keys->has_version ? 0 : file->hdus;
    if (!(keeps ? header_add_kept : header_add_plain)(cards, image, &layout, raster->pool) ||
        !fits_keys_apply(keys, cards, layout.count, repeat) ||
        (keeps && !make_label_unique(cards, file, output->settings)) || cards->report->failed)
        return false;
    sink_write(output->sink, cards->data, cards->size);
    sink_text(output->sink, "END");
    sink_repeat(output->sink, ' ', fits_padding(cards->size + strlen("END")));
    file->hdus++;
    file->data_size = 0;
    return true;
}

/* That of the source, unless the user asks for the other. Unset on failure. */
static enum row_order choose_order(const struct output *output, const struct raster *raster)
{
    struct source_shape source;
    stored_shape(&description_of(&raster->image)->place.header, &source);
    const enum row_order usual = source.row_order ? source.row_order : ROWS_BOTTOM_UP;
    const enum row_order order = output_row_order(output, usual);
    if (order == usual || !output->like || output_keeps(output))
        return order;
    report_error(raster_report(raster),
                 "-%s would mirror the coordinates, since the rows of %s are stored the other way",
                 order == ROWS_TOP_DOWN ? "topdown" : "bottomup", like_path(output->settings));
    return ROWS_UNSET;
}

static bool write_fits(struct output *output, struct raster *raster)
{
    const bool keeps = output_keeps(output);
    if (!keeps)
        raster = raster_opaque_picture(raster, "FITS");
    struct file *file = raster ? output_state(output, sizeof *file, raster_report(raster)) : NULL;
    const enum row_order order = file ? choose_order(output, raster) : ROWS_UNSET;
    if (!order)
        return false;
    const struct storage storage = {"FITS", ALL_TYPES_BUT_HALF, INTEGER_TYPES,
                                    has_one_gain(&raster->image), "fits"};
    raster = output_stored(output, raster, &storage);
    raster = raster ? raster_as(raster, raster->image.type, BYTES_BIG, order) : NULL;
    if (!raster)
        return false;
    const bool is_first = !keeps || !description_of(&raster->image)->cube.plane;
    if (is_first && !write_header(output, file, raster))
        return false;
    if (is_shifted(raster->image.type))
        raster = raster_other_sign(raster);
    if (!raster || !raster_write_planes(raster, output->sink))
        return false;
    file->data_size += image_size(&raster->image);
    if (!output->planes_left)
        sink_repeat(output->sink, '\0', fits_padding(file->data_size));
    return true;
}

const struct writer fits_writer = {
    .write = write_fits,
    .options = {&key_options, &storage_options, &like_options, &like_part_options,
                &fits_hdu_options, &output_order_options},
    .like = &(const struct like_rules){FORMATS(&fits_format, &gzip_format), true, "-hdu=N"},
};

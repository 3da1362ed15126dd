/* -like: takes another file's header, and makes it hold for each image that is written. */
#include "formats/fits/like.h"

#include "formats/fits/options.h"
#include "formats/fits/wcs.h"
#include "text/number.h"

#include <inttypes.h>

struct like_options {
    const char *path;
    uint64_t origin[2];
    uint32_t plane;
};

static bool take_origin(const struct argument *argument)
{
    struct like_options *options = argument->target;
    return parse_uints(argument->text, options->origin, 2) ||
           option_refuse(argument, "X,Y, both whole numbers from 0");
}

static bool check_options(void *state, struct settings *settings)
{
    static const char *const dependents[] = {"origin", "plane", "hdu"};
    const struct like_options *options = state;
    const struct hdu_choice *choice = settings_of(settings, &fits_hdu_options);
    for (size_t i = 0; i < COUNT_OF(dependents); i++)
        if (!options->path && settings_given(settings, dependents[i]))
            return FAIL(&settings->report, "-%s needs -like", dependents[i]);
    return choice->rule != HDU_ALL ||
           FAIL(&settings->report, "-like copies one header, not -hdu=all");
}

#define AT(member) .at = offsetof(struct like_options, member)
static const struct option rows[] = {
    {"like", "FILE", "copy the header of this FITS file's image", option_text, AT(path)},
    {"origin", "X,Y", "where in that image the top left pixel was", .take = take_origin},
    {"plane", "N", "which of its planes the first image was, from 1", option_count, AT(plane),
     .least = 1, .most = UINT32_MAX},
};
const struct option_group fits_like_options = {OPTIONS(rows, struct like_options, 0),
                                               .check = check_options};

const char *fits_like_path(const struct settings *settings)
{
    const struct like_options *options = settings_of(settings, &fits_like_options);
    return options->path;
}

static bool keep(struct output *output, struct reader *reader, const struct hdu *hdu)
{
    struct settings *settings = output->settings;
    const struct like_options *options = settings_of(settings, &fits_like_options);
    const enum row_order order = reader->entry.image.row_order;
    if (output_row_order(output, order) != order)
        return FAIL(
            &reader->report,
            "-%s would mirror the coordinates, since this file's rows are stored the other way",
            order == ROWS_TOP_DOWN ? "bottomup" : "topdown");
    if (options->plane > hdu->planes)
        return FAIL(&reader->report, "no plane %" PRIu32 ": the image has %" PRIu64 " plane%s",
                    options->plane, hdu->planes, plural(hdu->planes));
    const struct buffer *cards = like_cards(&reader->image_pool, hdu);
    struct like *like =
        cards ? pool_object(&settings->pool, sizeof *like + cards->size, NULL) : NULL;
    if (!like)
        return FAIL(&reader->report, "%s", settings->report.error);
    like->axis_count = hdu->axis_count;
    memcpy(like->axes, hdu->axes, sizeof like->axes);
    like->row_order = hdu_row_order(hdu);
    like->size = cards->size;
    memcpy(like->cards, cards->data, cards->size);
    output->state = like;
    return true;
}

/* A listing has one entry for an HDU, however many planes it claims. */
bool fits_like_read(struct output *output, struct reader *reader)
{
    uint64_t taken = 0;
    reader->settings = output->settings; /* for -hdu */
    reader->listing = true;
    while (reader_next(reader)) {
        const struct hdu *hdu = reader->entry.state;
        if (hdu->is_image && output->state)
            report_note(&reader->report,
                        "took the header of HDU %" PRIu64
                        ", but there are other images; -hdu=N picks one",
                        taken);
        else if (hdu->is_image && keep(output, reader, hdu))
            taken = hdu->number;
    }
    return output->state || FAIL(&reader->report, "no image to take the header of");
}

static bool check_size(const struct output *output, const struct image *image,
                       struct report *report)
{
    const struct like_options *options = settings_of(output->settings, &fits_like_options);
    const struct like *like = output->state;
    const uint64_t width = like->axes[0], height = like->axes[1];
    const uint64_t x = options->origin[0], y = options->origin[1];
    if (!settings_given(output->settings, "origin") &&
        (image->width != width || image->height != height))
        return FAIL(report,
                    "the image is %" PRIu32 "x%" PRIu64 ", but %s is %" PRIu64 "x%" PRIu64
                    "; for a cut of that, give -origin=X,Y",
                    image->width, image->height, options->path, width, height);
    if (size_add(x, image->width) > width || size_add(y, image->height) > height)
        return FAIL(report,
                    "at -origin=%" PRIu64 ",%" PRIu64 " the image, %" PRIu32 "x%" PRIu64
                    ", does not fit in %s, %" PRIu64 "x%" PRIu64,
                    x, y, image->width, image->height, options->path, width, height);
    return true;
}

/* From 0. Grey images stand for the planes in turn, and so do a colour image's channels. */
static uint64_t plane_of(const struct output *output, const struct image *image)
{
    const struct like_options *options = settings_of(output->settings, &fits_like_options);
    const struct selection *images = settings_selection(output->settings, &image_options);
    const uint64_t channel = selection_only(settings_selection(output->settings, &channel_options));
    const uint64_t turn = image->channels == 1 ? output->written : 0;
    if (options->plane)
        return options->plane - 1 + turn;
    if (channel > 1)
        return channel - 1;
    return image->channels == 1 ? selection_at(images, turn) - 1 : 0;
}

/* Beside the WCS, these count from the first pixel: IRAF's keys, and a scanned plate's. */
static void shift_corner(struct buffer *cards, const uint64_t offsets[2])
{
    for (size_t i = 0; i < 2; i++) {
        cards_shift(cards, numbered_key("LTV", i + 1).text, -(double)offsets[i], NULL);
        cards_shift(cards, numbered_key("CNPIX", i + 1).text, (double)offsets[i], NULL);
    }
}

/* Under BOTTOM-UP a Bayer pattern starts at the top row, and else at the first that is stored. */
static void shift_mosaic(struct buffer *cards, const struct like *like, const uint64_t offsets[2],
                         uint64_t top)
{
    const bool from_top = like->row_order == ROWS_BOTTOM_UP;
    if (from_top)
        cards_add(cards, "ROWORDER", "'BOTTOM-UP'");
    cards_shift(cards, "XBAYROFF", (double)(offsets[0] % 2), "0");
    cards_shift(cards, "YBAYROFF", (double)((from_top ? top : offsets[1]) % 2), "0");
}

bool like_add(const struct output *output, struct buffer *cards, const struct image *image)
{
    const struct like_options *options = settings_of(output->settings, &fits_like_options);
    const struct like *like = output->state;
    if (!check_size(output, image, cards->report) || !buffer_append(cards, like->cards, like->size))
        return false;
    /* Coordinates count the rows as they are stored. */
    const uint64_t x = options->origin[0], y = options->origin[1];
    const uint64_t below = like->axes[1] - y - image->height;
    uint64_t offsets[AXES_MAX] = {x, like->row_order == ROWS_TOP_DOWN ? y : below};
    uint64_t plane = plane_of(output, image);
    for (size_t i = 2; i < like->axis_count; i++) {
        offsets[i] = plane % like->axes[i];
        plane /= like->axes[i];
    }
    shift_corner(cards, offsets);
    if (cards_match(cards, "BAYERPAT "))
        shift_mosaic(cards, like, offsets, y);
    return wcs_adapt(cards, image->channels == 1 ? 2 : 3, offsets);
}

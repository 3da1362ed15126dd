#include "formats/tiff/kept.h"

#include "formats/tiff/gdal.h"
#include "formats/tiff/geo.h"
#include "formats/tiff/header.h"

/* A map may have a resolution too, for printing. */
static void put_moved_resolution(struct tiff_tags *to, const struct tiff_tags *source,
                                 const struct pixel_map *map)
{
    struct spacing old[2];
    resolution_read(source, old);
    const struct grid grid = {.dimension = 2,
                              .steps = {{old[0].size, 0}, {0, old[1].size}},
                              .units = {old[0].unit, old[1].unit}};
    const struct place place = {.grid = &grid, .map = *map};
    const struct cube none = {0};
    const struct spacing moved[] = {spacing_along(&place, &none, 0),
                                    spacing_along(&place, &none, 1)};
    resolution_write(to, moved, false);
}

void tiff_put_place(struct tiff_tags *to, const struct image *image, bool all)
{
    const struct place *place = &description_of(image)->place;
    const struct tiff_tags *source = tiff_parse_header(&place->header, to->pool);
    if (!source)
        return;
    geo_write(to, source, image);
    if (all)
        put_moved_resolution(to, source, &place->map);
}

/* Whether the image starts with so many of the source's channels, in their order. */
static bool starts_as_source(const struct image *image, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (image_channel(image, i).source != i + 1)
            return false;
    return true;
}

/* TIFF's colour map has an entry for every value of the type: all reds, all greens, all blues. */
static bool put_colour_map(struct tiff_tags *to, const struct image *image,
                           const struct tiff_tags *header)
{
    const struct tiff_field *old = tags_find(header, TAG_COLOUR_MAP);
    const size_t entries = image->type == U8 ? 256 : image->type == U16 ? 65536 : 0;
    if (!old)
        return false;
    if (description_of(image)->computed || !entries || !starts_as_source(image, 1)) {
        report_note(to->pool->report,
                    "dropped the colour map, since the samples are no longer its indices");
        return false;
    }
    uint8_t *bytes = tags_set_room(to, TAG_COLOUR_MAP, TYPE_SHORT, 3 * entries);
    const size_t old_entries = (size_t)old->count / 3;
    for (size_t i = 0; bytes && i < 3; i++)
        memcpy(bytes + 2 * i * entries, old->bytes + 2 * i * old_entries,
               2 * at_most(old_entries, entries));
    return true;
}

/* `samples` is how many a page has. */
static unsigned choose_photometric(struct tiff_tags *to, const struct image *image,
                                   const struct tiff_tags *header, uint32_t samples)
{
    const uint64_t old = tags_integer(header, TAG_PHOTOMETRIC, 0, UINT64_MAX);
    const uint64_t old_samples = tags_integer(header, TAG_SAMPLES, 0, 1);
    const bool has_old_levels =
        !description_of(image)->computed &&
        tags_integer(header, TAG_BITS, 0, 1) == 8 * sample_traits[image->type].size;
    const uint32_t colours = samples - (image->alpha && samples > 1);
    if (old == PALETTE && colours == 1 && put_colour_map(to, image, header))
        return PALETTE;
    if (old == MIN_IS_WHITE && has_old_levels)
        return MIN_IS_WHITE;
    if (colours < 3)
        return MIN_IS_BLACK;
    if (old == CMYK && has_old_levels && colours >= 4 && starts_as_source(image, 4))
        return CMYK;
    if ((old == LAB || old == YCBCR) && has_old_levels && starts_as_source(image, 3))
        return (unsigned)old;
    if (old != UINT64_MAX && old_samples >= 3 && starts_as_source(image, 3))
        return old == RGB ? RGB : MIN_IS_BLACK;
    const bool is_colour = !image->tupltype || !strncmp(image->tupltype, "RGB", 3);
    return colours == 3 && is_colour ? RGB : MIN_IS_BLACK;
}

/* What ExtraSamples says of a channel. OpenEXR's colours are multiplied by their alpha. */
static uint64_t extra_kind(const struct image *image, const struct tiff_tags *header, size_t index)
{
    const struct tiff_field *old = tags_find(header, TAG_EXTRA_SAMPLES);
    const uint64_t old_colours = tags_integer(header, TAG_SAMPLES, 0, 1) - (old ? old->count : 0);
    const uint64_t source = image_channel(image, index).source;
    const uint64_t kind = source > old_colours
                              ? tags_integer(header, TAG_EXTRA_SAMPLES, source - 1 - old_colours, 0)
                              : 0;
    if (kind == PREMULTIPLIED_ALPHA || kind == PLAIN_ALPHA)
        return kind;
    if (!image->alpha || index + 1 < image->channels)
        return 0;
    return header_is_of(&description_of(image)->header, "exr") ? PREMULTIPLIED_ALPHA : PLAIN_ALPHA;
}

static void put_colours(struct tiff_tags *to, const struct image *image,
                        const struct tiff_tags *header, uint32_t samples)
{
    const unsigned photometric = choose_photometric(to, image, header, samples);
    const uint64_t old = tags_integer(header, TAG_PHOTOMETRIC, 0, photometric);
    if (old != photometric && (old == MIN_IS_WHITE || old > PALETTE) && tiff_photometric_name(old))
        report_note(to->pool->report,
                    "the samples have changed, so they are no longer marked as %s",
                    tiff_photometric_name(old));
    const bool is_grey = photometric <= MIN_IS_BLACK || photometric == PALETTE;
    const uint32_t colours = is_grey ? 1 : photometric == CMYK ? 4 : 3;
    tags_set_integers(to, TAG_PHOTOMETRIC, TYPE_SHORT, 1, photometric);
    if (photometric == YCBCR)
        tags_set_integers(to, TAG_SUBSAMPLING, TYPE_SHORT, 2, 1);
    if (samples == colours)
        return;
    uint8_t *kinds = tags_set_room(to, TAG_EXTRA_SAMPLES, TYPE_SHORT, samples - colours);
    for (size_t i = colours; kinds && i < samples; i++)
        store_uint(kinds + 2 * (i - colours), 2, false, extra_kind(image, header, i));
}

/* Some of Exif's tags hold only for the frame as it was taken. */
static void put_exif(struct tiff_tags *to, const struct image *image,
                     const struct tiff_tags *header)
{
    enum { SUBJECT_AREA = 37396, FOCAL_PLANE_X = 41486, FOCAL_PLANE_Y, FOCAL_PLANE_UNIT };
    enum { SUBJECT_LOCATION = 41492, FOCAL_LENGTH_35MM = 41989 };
    static const unsigned of_the_frame[] = {FOCAL_PLANE_X, FOCAL_PLANE_Y, FOCAL_PLANE_UNIT,
                                            FOCAL_LENGTH_35MM};
    const struct tiff_field *old = tags_find(header, TAG_EXIF);
    struct tiff_tags *exif = old ? tags_copy(old->directory, to->pool) : NULL;
    if (!exif)
        return;
    tags_remove(exif, SUBJECT_AREA);
    tags_remove(exif, SUBJECT_LOCATION);
    const bool is_whole = tags_integer(header, TAG_WIDTH, 0, 0) == image->width &&
                          tags_integer(header, TAG_HEIGHT, 0, 0) == image->height;
    for (size_t i = 0; !is_whole && i < COUNT_OF(of_the_frame); i++)
        tags_remove(exif, of_the_frame[i]);
    if (exif->count)
        tags_set(to, &(struct tiff_field){.tag = TAG_EXIF, .directory = exif});
}

void tiff_put_kept(struct tiff_tags *to, const struct image *image, const struct tiff_tags *header,
                   const struct stack_layout *layout)
{
    static const enum tiff_tag copied[] = {TAG_DOCUMENT, TAG_MAKE,      TAG_MODEL,  TAG_SOFTWARE,
                                           TAG_DATE,     TAG_COPYRIGHT, TAG_ARTIST, TAG_GPS};
    for (size_t i = 0; i < COUNT_OF(copied); i++)
        tags_set(to, tags_find(header, copied[i]));
    put_exif(to, image, header);
    put_colours(to, image, header, layout->has_channel_pages ? 1 : image->channels);
    tags_set_text(to, TAG_DESCRIPTION, stack_description(layout, image, header));
    resolution_write(to, layout->pixel, layout->style == STYLE_IMAGEJ);
    if (!layout->has_channel_pages)
        gdal_write_metadata(to, header, image);
}

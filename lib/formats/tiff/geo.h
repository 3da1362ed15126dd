/* GeoTIFF: the coordinate system, and the transform, control points or RPC that lead to it. */
#ifndef FORMATS_TIFF_GEO_H
#define FORMATS_TIFF_GEO_H

#include "formats/tiff/tags.h"
#include "image/description.h"

/* Whether there is any of GeoTIFF's tags, or RPC. */
bool geo_is_present(const struct tiff_tags *tags);

/* The EPSG code of the whole coordinate system, or 0 if it has none. */
uint64_t geo_epsg(const struct tiff_tags *tags);

/* Sets the kind, grid and system. */
void geo_read_place(const struct tiff_tags *tags, struct place *place);

/* Sets the gain and offset of a lone channel, if the Z terms of a vertical system give them. */
void geo_read_heights(const struct tiff_tags *tags, struct channel *channel);

/* Sets GeoTIFF's tags for an image, whose place has `source` as its header. */
void geo_write(struct tiff_tags *to, const struct tiff_tags *source, const struct image *image);

/* Whether the place is a grid in a plane, with no system, which needs only a transform. */
static inline bool geo_is_bare_grid(const struct place *place)
{
    return place->kind == PLACE_LINEAR && !place->header.format && !place->system && place->grid &&
           place->grid->dimension == 2;
}

/* For the two halves of this module. */

/* Whether positions in the tags count from the centre of the first pixel: PixelIsPoint. */
bool geo_counts_from_centre(const struct tiff_tags *tags);

/* Whether the tags hold all that the keys refer to. */
bool geo_keys_are_whole(const struct tiff_tags *tags);

bool geo_has_vertical_system(const struct tiff_tags *tags);

/* From positions as the tags count them to the world. False if they give no transform. */
bool geo_transform(const struct tiff_tags *tags, struct pixel_map *to_world);

#endif

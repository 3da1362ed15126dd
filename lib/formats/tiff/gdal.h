/* GDAL's metadata: a list of items, as <Item name="SCALE" sample="0" role="scale">0.1</Item>. */
#ifndef FORMATS_TIFF_GDAL_H
#define FORMATS_TIFF_GDAL_H

#include "formats/tiff/tags.h"
#include "image/description.h"

/* Sets the name, unit, gain and offset of each of a page's channels, where the tags give them. */
void gdal_read_channels(const struct tiff_tags *tags, struct channel *channels, uint32_t count);

/* Sets the metadata of an image: what it knows of its channels, and what holds of `header`'s. */
void gdal_write_metadata(struct tiff_tags *to, const struct tiff_tags *header,
                         const struct image *image);

/* Sets GDAL_NODATA, for samples of this type. */
void gdal_write_nodata(struct tiff_tags *to, enum sample_type type, double nodata);

#endif

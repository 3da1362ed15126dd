/* The tags that say what an image's samples mean and where they lie. */
#ifndef FORMATS_TIFF_KEPT_H
#define FORMATS_TIFF_KEPT_H

#include "formats/tiff/stack_write.h"

/* Sets GeoTIFF's tags, if the image's place came from a TIFF. With `all`, the resolution too. */
void tiff_put_place(struct tiff_tags *to, const struct image *image, bool all);

/* Sets all else that TIFF has a place for. `header` is the image's stored one. */
void tiff_put_kept(struct tiff_tags *to, const struct image *image, const struct tiff_tags *header,
                   const struct stack_layout *layout);

#endif

/* Unpacks the chunks of a part, and takes the chosen channels out of them. */
#ifndef FORMATS_EXR_PIXELS_H
#define FORMATS_EXR_PIXELS_H

#include "formats/exr/choice.h"
#include "raster/raster.h"

/* The type that a choice is given as: that of its channels, or F32 if they differ. */
enum sample_type exr_choice_type(const struct exr_choice *choice);

/* The part is readable, and has been surveyed. `image` describes the choice. */
struct raster *exr_raster(struct pool *pool, const struct image *image, const struct exr_file *file,
                          const struct exr_part *part, const struct exr_choice *choice);

#endif

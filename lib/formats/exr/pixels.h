/* Makes pixels of some of the channels of a part. */
#ifndef FORMATS_EXR_PIXELS_H
#define FORMATS_EXR_PIXELS_H

#include "formats/exr/choice.h"
#include "raster/raster.h"

/* That of the channels if they agree. Else F32, or F64 if integers among them must stay exact. */
enum sample_type exr_list_type(struct exr_list list, bool is_exact);

/* The part is readable, and has been surveyed. `image` describes the list, which is not copied. */
struct raster *exr_raster(struct pool *pool, const struct image *image, const struct exr_file *file,
                          const struct exr_part *part, struct exr_list list);

#endif

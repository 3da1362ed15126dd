/* The values of a matrix that has been surveyed. */
#ifndef FORMATS_CSV_PIXELS_H
#define FORMATS_CSV_PIXELS_H

#include "formats/csv/matrix.h"
#include "raster/raster.h"

/* It parses the rows again, as F32 or F64, and can be read in any order. */
struct raster *matrix_raster(struct document *document, const struct matrix *matrix,
                             struct pool *pool, const struct image *image);

#endif

/* Stages that change the byte order, type or unit of samples. */
#ifndef RASTER_CONVERT_H
#define RASTER_CONVERT_H

#include "raster/kernels.h"
#include "raster/raster.h"

struct raster *raster_byte_order(struct raster *raster, enum byte_order order);

/* The same values in another type, in host order, with a note if that type cannot hold them. */
struct raster *raster_cast(struct raster *raster, enum sample_type type);

/* Computed in double, then stored as `type`. Integers equal to `*blank`, if given, become NaN. */
struct raster *raster_affine(struct raster *raster, const struct affine *affine,
                             const int64_t *blank, enum sample_type type);

/* As F32 where that is exact, else as F64. Colour samples equal to `*nodata`, if given, are NaN. */
struct raster *raster_real(struct raster *raster, const double *nodata);

/* The form that a writer needs. */
struct raster *raster_as(struct raster *raster, enum sample_type type, enum byte_order byte_order,
                         enum row_order row_order);

/* Fails on reading a sample above the image's maxval. `limit` is the user's word for that. */
struct raster *raster_check_maxval(struct raster *raster, const char *limit);

#endif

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

/*
 * As F32 where that is exact, else as F64, and with every hole as NaN: those that the image marks,
 * and colour samples equal to `*nodata`, if that is given.
 */
struct raster *raster_real(struct raster *raster, const double *nodata);

/* Makes `*nodata`, if given, the mark of holes. The type stays, unless there is another mark. */
struct raster *raster_marked(struct raster *raster, const double *nodata);

/* In host byte order, and as a real raster unless its own type has a mark for holes. */
struct raster *raster_with_room_for_holes(struct raster *raster);

/* Makes holes of `count` pixels of such a raster. */
void fill_with_holes(void *to, const struct image *image, size_t count);

/* The same number, or the largest float if it is one of the ways in which programs print that. */
double nodata_meant(double nodata);

/* As F32, with a note that names -keep if that loses digits. */
struct raster *raster_narrowed_for_pfm(struct raster *raster);

/* The form that a writer needs. */
struct raster *raster_as(struct raster *raster, enum sample_type type, enum byte_order byte_order,
                         enum row_order row_order);

/* Fails on reading a sample above the image's maxval. `limit` is the user's word for that. */
struct raster *raster_check_maxval(struct raster *raster, const char *limit);

#endif

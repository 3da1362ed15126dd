/* Stages that take channels apart and put them together. */
#ifndef RASTER_CHANNELS_H
#define RASTER_CHANNELS_H

#include "raster/raster.h"

/* These channels, from 0, in this order. It fails if the image lacks one. */
struct raster *raster_channels(struct raster *raster, const uint32_t *indices, uint32_t count);

/* Channel `number`, from 1, as a grey image. 0 keeps them all. */
struct raster *raster_channel(struct raster *raster, uint32_t number);

struct raster *raster_without_alpha(struct raster *raster);

/* Drops a spare channel, with a note, and fails unless one colour channel or three are left.
 * `target` names what needs that. */
struct raster *raster_picture(struct raster *raster, const char *target);

/* As raster_picture, for a target that has no alpha: it is dropped, with a note. */
struct raster *raster_opaque_picture(struct raster *raster, const char *target);

/* The same for a tool that writes PFM for want of -keep, which its messages name. */
struct raster *raster_for_pfm(struct raster *raster);

/* One image from `count` random grey rasters of the same size and type. */
struct raster *raster_interleave(struct raster *const *planes, uint32_t count);

/* Writes all of the first channel, then all of the second, and so on. */
bool raster_write_planes(struct raster *raster, struct sink *sink);

#endif

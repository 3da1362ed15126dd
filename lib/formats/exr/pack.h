/* Turns an image into chunks of scan lines, from the top down. */
#ifndef FORMATS_EXR_PACK_H
#define FORMATS_EXR_PACK_H

#include "formats/exr/layout.h"
#include "raster/raster.h"

/* Each chunk is led by its first row and its size. */
enum { EXR_LEADER = 8 };

/* The raster is of F32 or F64. The layout is not copied. */
struct exr_packer *exr_packer_new(struct raster *raster, const struct exr_layout *layout);

/* What all the chunks may come to. */
uint64_t exr_packed_size_max(const struct exr_packer *packer);

/* The next chunk with its leader, until the next call. NULL at the end and on failure. */
const struct buffer *exr_next_chunk(struct exr_packer *packer);

/* After the last chunk, notes the samples that their types could not hold. */
void exr_note_misfits(const struct exr_packer *packer);

#endif

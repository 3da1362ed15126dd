/* PBM, PGM, PPM and PAM. See pnm(5) and pam(5). */
#ifndef FORMATS_PNM_H
#define FORMATS_PNM_H

#include "formats/options.h"
#include "formats/reader.h"

extern const struct formats netpbm_only;

/* A raster of levels, as PAM; or with the `pnm` option as PGM or PPM, or PBM if it came from that.
 */
bool pnm_write(struct sink *sink, struct raster *raster, const struct write_options *options);

/* Sets the entry up for a raster of decimal numbers, or of PBM's digits. */
bool pnm_start_plain(struct reader *reader);

/* From U8 or U16 in host order. For PBM, the digits are the other way round. */
bool pnm_write_plain(struct sink *sink, struct raster *raster, bool bitmap);

/* Multiplying by this spreads PBM's eight bits over eight bytes, or gathers them again. */
#define BITS_AND_BYTES UINT64_C(0x8040201008040201)

static inline bool pnm_is_bitmap(const struct image *image)
{
    return !strcmp(image->format, "pbm");
}

#endif

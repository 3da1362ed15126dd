/* The rasters of P1, P2 and P3. */
#ifndef FORMATS_PNM_PLAIN_H
#define FORMATS_PNM_PLAIN_H

#include "reading/reader.h"

/* Sets the entry up for a raster of decimal numbers, or of PBM's digits. */
bool pnm_start_plain(struct reader *reader);

/* From U8 or U16 in host order. For PBM, the digits are the other way round. */
bool pnm_write_plain(struct sink *sink, struct raster *raster, bool bitmap);

#endif

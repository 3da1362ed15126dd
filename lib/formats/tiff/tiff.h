/* TIFF and BigTIFF, with the additions of GeoTIFF, GDAL, ImageJ and OME. See tiff(5). */
#ifndef FORMATS_TIFF_H
#define FORMATS_TIFF_H

#include "writing/output.h"

extern const struct label tiff_label;
extern const struct format tiff_format;
extern const struct writer tiff_writer;

#endif

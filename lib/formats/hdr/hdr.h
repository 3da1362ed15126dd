/* Radiance pictures: three mantissas and a shared exponent for each pixel. See hdr(5). */
#ifndef FORMATS_HDR_H
#define FORMATS_HDR_H

#include "writing/output.h"

/* Only scanlines of these lengths may be coded by component. */
enum { HDR_CODED_MIN = 8, HDR_CODED_MAX = 32767 };

/* A code up to 128 is followed by that many bytes. A code of 128 + n repeats one byte n times. */
enum { HDR_LITERALS_MAX = 128 };

extern const struct label hdr_label;
extern const struct format hdr_format;
extern const struct writer hdr_writer;

#endif

/* Middlebury's format for optical flow. See flo(5). */
#ifndef FORMATS_FLO_H
#define FORMATS_FLO_H

#include "writing/output.h"

#define FLO_SIGNATURE "PIEH"
enum { FLO_WIDTH_AT = 4, FLO_HEIGHT_AT = 8, FLO_HEADER_SIZE = 12 };

extern const struct label flo_label;
extern const struct format flo_format;
extern const struct writer flo_writer;

#endif

/* OpenEXR. See exr(5). */
#ifndef FORMATS_EXR_H
#define FORMATS_EXR_H

#include "writing/output.h"

extern const struct label exr_label;
extern const struct format exr_format;
extern const struct writer exr_writer;

#endif

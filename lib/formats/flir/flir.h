/* FLIR's radiometric JPEG, FFF and SEQ. See flir(5). */
#ifndef FORMATS_FLIR_H
#define FORMATS_FLIR_H

#include "reading/format.h"

extern const struct label flir_label;
extern const struct format flir_format;

#endif

/* FLIR's public thermal format. See fpf(5). */
#ifndef FORMATS_FPF_H
#define FORMATS_FPF_H

#include "writing/output.h"

extern const struct label fpf_label;
extern const struct format fpf_format;
extern const struct writer fpf_writer;

#endif

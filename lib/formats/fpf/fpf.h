/* FLIR's public thermal format. See fpf(5). */
#ifndef FORMATS_FPF_H
#define FORMATS_FPF_H

#include "writing/output.h"

extern const struct label fpf_label;
extern const struct format fpf_format;
extern const struct writer fpf_writer;

/* With -unit, they say what the values to be written are. */
extern const struct option_group fpf_output_options;

format_write_fn fpf_write;

#endif

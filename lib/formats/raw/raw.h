/* RAW, with the seven-line header of PAWT and tkimg or with none. See raw(5). */
#ifndef FORMATS_RAW_H
#define FORMATS_RAW_H

#include "writing/output.h"

extern const struct label raw_label;
extern const struct format raw_format;
extern const struct writer raw_writer;

/* -noheader; and -type, without which the samples keep theirs. */
extern const struct option_group raw_output_options, raw_type_options;

format_write_fn raw_write;

#endif

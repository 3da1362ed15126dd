/* Samples as text, a line for each row. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "reading/output.h"

extern const struct option_group csv_output_options;

format_write_fn csv_write;

#endif

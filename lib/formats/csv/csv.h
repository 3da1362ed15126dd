/* Samples as text, a line for each row. See csv(5). */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "writing/output.h"

extern const struct label csv_label;
extern const struct format csv_format;
extern const struct writer csv_writer;

/* A char that can lie between numbers, or inside one as its mark. */
option_take_fn csv_take_character;

#endif

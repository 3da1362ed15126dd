/* Writes samples as text, a line for each row. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "formats/options.h"
#include "raster/raster.h"

struct csv_options {
    char separator, decimal;
    uint32_t precision; /* significant digits; 0 is as few as give back the same float */
};

bool csv_write(struct sink *sink, struct raster *raster, const struct csv_options *csv,
               const struct write_options *options);

#endif

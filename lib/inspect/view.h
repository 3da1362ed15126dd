/* Makes a good picture of any image without being told how. */
#ifndef INSPECT_VIEW_H
#define INSPECT_VIEW_H

#include "inspect/terminal.h"
#include "mapping/map.h"
#include "reading/reader.h"

/* What the user asked for, with the range and curve that suit the image where they did not say. */
struct mapping view_mapping(const struct mapping *asked, const struct format *format,
                            const struct image *image);

/* The unit of the stored samples: NULL if a scale or an offset comes between them and the unit. */
const char *view_unit(const struct image *image);

/* A caption, the picture shrunk to fit, and a colour bar. `raster` is the reader's. */
bool view_show(const struct terminal *terminal, const struct reader *reader, struct raster *raster,
               struct mapping mapping, bool is_flow, struct sink *sink);

#endif

/* The header that ESRI's and GRASS's grids have above their matrix. */
#ifndef FORMATS_CSV_GRID_H
#define FORMATS_CSV_GRID_H

#include "image/description.h"

/* Each is NaN unless a line has given it. */
struct grid_header {
    double columns, rows, nodata;
    double left, bottom, left_centre, bottom_centre, cell_width, cell_height;
};

struct grid_header grid_header_none(void);

/* Takes what a title says, if it is a key and a number. */
void grid_take_line(struct grid_header *header, const char *text, const char *end);

bool grid_check_size(const struct grid_header *header, const struct image *image,
                     struct report *report);

/* The image's type must be set. */
void grid_mark_holes(const struct grid_header *header, struct image *image);

/* Leaves the place alone unless the header gives all of one. */
void grid_place(const struct grid_header *header, struct place *place, struct pool *pool);

#endif

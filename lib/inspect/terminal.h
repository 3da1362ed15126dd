/* Draws pictures with a terminal's characters. */
#ifndef INSPECT_TERMINAL_H
#define INSPECT_TERMINAL_H

#include "raster/raster.h"

enum terminal_colours { COLOURS_UNSET, COLOURS_24_BIT, COLOURS_256, COLOURS_NONE };

struct terminal {
    enum terminal_colours colours;
    uint32_t columns, lines; /* no lines is no limit */
};

/* Fills in what is unset, from the window and the environment. Given columns leave lines alone. */
void terminal_detect(struct terminal *terminal);

/* A cell is twice as tall as wide. With colours it shows two pixels, one above the other. */
static inline unsigned terminal_rows_per_line(const struct terminal *terminal)
{
    return terminal->colours == COLOURS_NONE ? 1 : 2;
}

/* From grey or RGB levels with maxval 255. */
bool terminal_draw(const struct terminal *terminal, struct raster *levels, struct sink *sink);

#endif

/* False colours for a one-channel image. */
#ifndef MAPPING_PALETTE_H
#define MAPPING_PALETTE_H

#include "raster/raster.h"

struct colour {
    uint16_t rgb[3];
};

/* Evenly spaced stops, from the low end to the high, with 65535 as full intensity. */
struct palette {
    const struct colour *stops;
    size_t count;
    bool diverges; /* its middle stands for 0 */
};

#define PALETTE_NAMES "gray|iron|inferno|viridis|turbo|diverging"

/* `index` counts in PALETTE_NAMES, from 0. */
bool palette_built_in(struct palette *palette, size_t index, struct pool *pool);

/* From a raster of levels, one row high. */
bool palette_from_row(struct palette *palette, struct raster *raster, struct pool *pool);

/* Fills in the colour for each level from 0 to maxval, scaled to that maxval. */
void palette_spread(const struct palette *palette, struct colour *colours, uint32_t maxval);

/* A colour for holes, as 0xrrggbb, that is far from all of the palette's; or of grey, if empty. */
uint32_t palette_missing_colour(const struct palette *palette);

/* From 0xrrggbb. */
struct colour colour_scaled(uint32_t rgb, uint32_t maxval);

#endif

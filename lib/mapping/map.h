/* The one way in which values become levels: range, exposure, curve, palette. */
#ifndef MAPPING_MAP_H
#define MAPPING_MAP_H

#include "image/description.h"
#include "mapping/curve.h"
#include "mapping/palette.h"
#include "mapping/range.h"

/* What lasts from one image to the next: mostly tables that are costly to make. */
struct map_tables {
    struct pool pool;
    enum curve_kind curve;
    const struct curve_piece *pieces;
    uint32_t maxval;
    struct colour *colours;
    uint32_t packed[UINT8_MAX + 1]; /* the same as 0xbbggrr, if the maxval fits a byte */
    uint32_t values_maxval;
    float *values;
    bool first_fitted; /* no sample of the input's first image was clipped */
};

/* Their pool, set to report to whoever needs a table now. */
static inline struct pool *map_tables_pool(struct map_tables *tables, const struct raster *raster)
{
    tables->pool.report = raster_report(raster);
    return &tables->pool;
}

/* What the user asked for. All zero but `tables` is the default. */
struct mapping {
    struct range range;
    double factor, stops;
    struct curve curve;
    struct palette palette;
    const double *nodata;
    const uint32_t *invalid; /* 0xrrggbb */
    uint32_t maxval;         /* 0 leaves it to map_maxval */
    struct map_tables *tables;
};

/* Whether it does more than take black to black and white to white, in a straight line. */
static inline bool map_changes_values(const struct mapping *m)
{
    return m->range.rule != RANGE_DEFAULT || m->factor > 0 || m->stops != 0 ||
           m->curve.kind > CURVE_LINEAR || m->palette.count;
}

/* For the stages of both directions. New values lose the header, whose colour space is untrue. */
static inline bool map_describe(struct image *image, const struct mapping *mapping,
                                struct pool *pool)
{
    if (image->description && map_changes_values(mapping)) {
        struct description *description = description_edit(image, pool);
        if (!description)
            return false;
        description->header = (struct stored_header){0};
    }
    return image_note_computed(image, pool);
}

/* The maxval that the image's levels will have. */
uint32_t map_maxval(const struct mapping *mapping, const struct image *image);

/*
 * Whether the samples are taken as levels and only rounded and clamped. That is the default for
 * integers, and for floats that have a maxval.
 */
bool map_keeps_levels(const struct mapping *mapping, const struct image *image);

/* To U8 or U16 levels with a maxval. Levels that the mapping would not change are passed on. */
struct raster *map_raster(struct raster *raster, const struct mapping *mapping);

/*
 * The two halves of that, for a caller that does something in between. The first returns a real
 * raster, and fills in the mapping's range and maxval for this image.
 */
struct raster *map_prepare(struct raster *raster, struct mapping *mapping);
struct raster *map_apply(struct raster *real, const struct mapping *prepared);

/*
 * The inverse, to F32: by the range, factor, curve and nodata if any is set, else as Netpbm does.
 * Alpha always goes straight to 0..1.
 */
struct raster *unmap_raster(struct raster *levels, const struct mapping *mapping, float scale);

#endif

#include "mapping/map.h"

#include "raster/convert.h"

#include <float.h>
#include <math.h>

struct unmapper {
    struct raster raster;
    const float *values; /* by level; NULL for Netpbm's arithmetic */
    float step;
    bool may_overflow;
};

static bool apply_unmapping(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct unmapper *u = (struct unmapper *)raster;
    const enum sample_type type = raster->input->image.type;
    count *= raster->image.channels;
    if (u->values)
        for (size_t i = 0; i < count; i++)
            ((float *)to)[i] = u->values[level_at(from, type, i)];
    else
        kernels()->widen(to, from, type, count, u->step, raster->image.scale);
    const size_t channels = raster->image.channels;
    for (size_t i = channels - 1; raster->image.alpha && i < count; i += channels)
        ((float *)to)[i] = (float)level_at(from, type, i) / (float)raster->input->image.maxval;
    for (size_t i = 0; u->may_overflow && i < count; i++)
        if (isinf(((const float *)to)[i]))
            report_note(raster_report(raster), "-range goes beyond 3.4e38, the largest 32-bit "
                                               "float, so some samples overflow to infinity");
    return true;
}

static float value_of(uint32_t level, uint32_t maxval, const struct mapping *m, float scale)
{
    if (m->nodata && level == *m->nodata)
        return NAN;
    if (m->factor > 0)
        return (float)(level / m->factor);
    const double t = curve_inverse_at(&m->curve, (double)level / maxval);
    if (m->range.rule == RANGE_GIVEN)
        return (float)(m->range.low * (1 - t) + m->range.high * t);
    if (m->curve.kind > CURVE_LINEAR)
        return (float)(t * scale);
    return (float)((float)level * (float)(1.0 / maxval)) * scale;
}

static const float *values_by_level(const struct raster *levels, const struct mapping *mapping,
                                    float scale)
{
    struct map_tables *tables = mapping->tables;
    const uint32_t maxval = levels->image.maxval;
    if (!tables->values)
        tables->values =
            pool_bytes(map_tables_pool(tables, levels), (UINT16_MAX + 1) * sizeof *tables->values);
    if (tables->values && tables->values_maxval != maxval) {
        for (uint32_t level = 0; level <= maxval; level++)
            tables->values[level] = value_of(level, maxval, mapping, scale);
        tables->values_maxval = maxval;
    }
    return tables->values;
}

struct raster *unmap_raster(struct raster *levels, const struct mapping *mapping, float scale)
{
    struct unmapper *u =
        raster_pointwise(raster_byte_order(levels, host_order()), sizeof *u, apply_unmapping);
    if (!u)
        return NULL;
    struct image *image = &u->raster.image;
    const bool by_table = mapping->nodata || mapping->factor > 0 ||
                          mapping->range.rule == RANGE_GIVEN || mapping->curve.kind > CURVE_LINEAR;
    if (by_table && !(u->values = values_by_level(levels, mapping, scale)))
        return NULL;
    u->may_overflow = fabs(mapping->range.low) > FLT_MAX || fabs(mapping->range.high) > FLT_MAX;
    u->step = (float)(1.0 / image->maxval);
    image->type = F32;
    image->byte_order = host_order();
    image->maxval = 0;
    image->scale = scale;
    image->opaque = 1;
    return map_describe(image, mapping, u->raster.pool) ? &u->raster : NULL;
}

/* Tone curves, which take 0..1 to 0..1. */
#ifndef MAPPING_CURVE_H
#define MAPPING_CURVE_H

#include "io/pool.h"
#include "raster/kernels.h"

/* Those up to CURVE_GAMMA have an inverse. */
enum curve_kind {
    CURVE_UNSET,
    CURVE_LINEAR,
    CURVE_SRGB,
    CURVE_BT709,
    CURVE_GAMMA,
    CURVE_SQRT,
    CURVE_LOG,
    CURVE_ASINH,
    CURVE_REINHARD
};

struct curve {
    enum curve_kind kind;
    double gamma;
};

/* Any t, which is clamped; NaN gives 0. */
double curve_at(const struct curve *curve, double t);

double curve_inverse_at(const struct curve *curve, double value);

/* The table for the curve kernel. A piece that a line fits badly is NaN: use curve_at there. */
const struct curve_piece *curve_pieces(const struct curve *curve, struct pool *pool);

#endif

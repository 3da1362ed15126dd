#include "mapping/curve.h"

#include <math.h>

static double srgb(double t)
{
    return t <= 0.0031308 ? 12.92 * t : 1.055 * pow(t, 1 / 2.4) - 0.055;
}

double curve_at(const struct curve *curve, double t)
{
    if (!(t > 0))
        return 0;
    if (isinf(t) || (t >= 1 && curve->kind != CURVE_REINHARD))
        return 1;
    switch (curve->kind) {
    case CURVE_SRGB:
        return srgb(t);
    case CURVE_BT709:
        return t < 0.018 ? 4.5 * t : 1.099 * pow(t, 0.45) - 0.099;
    case CURVE_GAMMA:
        return pow(t, 1 / curve->gamma);
    case CURVE_SQRT:
        return sqrt(t);
    case CURVE_LOG:
        return log1p(1000 * t) / log(1001);
    case CURVE_ASINH:
        return asinh(10 * t) / asinh(10);
    case CURVE_REINHARD:
        return srgb(t / (1 + t));
    default:
        return t;
    }
}

double curve_inverse_at(const struct curve *curve, double value)
{
    if (value >= 1)
        return 1;
    switch (curve->kind) {
    case CURVE_SRGB:
        return value <= 12.92 * 0.0031308 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    case CURVE_BT709:
        return value < 4.5 * 0.018 ? value / 4.5 : pow((value + 0.099) / 1.099, 1 / 0.45);
    case CURVE_GAMMA:
        return pow(value, curve->gamma);
    default:
        return value;
    }
}

const struct curve_piece *curve_pieces(const struct curve *curve, struct pool *pool)
{
    /* At a step, as in BT.709, the middle is off by half of it. So this keeps to half a level. */
    const double tolerance = 0.2 / UINT16_MAX;
    struct curve_piece *pieces = pool_bytes(pool, CURVE_PIECES * sizeof *pieces);
    double start = 0;
    for (uint32_t i = 0; pieces && i < CURVE_PIECES; i++) {
        const double end = curve_at(curve, float_from_bits((i + 1) << 16));
        const double middle = curve_at(curve, float_from_bits(i << 16 | 0x8000));
        const bool fits = fabs((start + end) / 2 - middle) < tolerance;
        /* A slope too small to matter could be subnormal, which is slow to multiply by. */
        const double slope = end - start < 1e-20 ? 0 : (end - start) / 0x10000;
        pieces[i] = (struct curve_piece){fits ? (float)start : NAN, (float)slope};
        start = end;
    }
    return pieces;
}

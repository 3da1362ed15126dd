#include "formats/flir/radiometry.h"

#include "io/cpu.h"
#include "raster/convert.h"

#include <math.h>

double air_transmission(const double *k)
{
    const double c = k[AIR] - 273.15;
    const double saturated =
        exp(1.5587 + 0.06939 * c - 0.00027816 * c * c + 0.00000068455 * c * c * c);
    const double water = sqrt(k[HUMIDITY] * saturated), path = sqrt(k[DISTANCE]);
    const double first = exp(-path * (k[AIR_ALPHA1] + k[AIR_BETA1] * water));
    const double second = exp(-path * (k[AIR_ALPHA2] + k[AIR_BETA2] * water));
    return k[AIR_X] * first + (1 - k[AIR_X]) * second;
}

/* A share of a black body's signal. With no share, its temperature need not make sense. */
static double signal_of(const double *k, double share, double kelvin)
{
    if (share == 0)
        return 0;
    return share * k[PLANCK_R1] / (k[PLANCK_R2] * (exp(k[PLANCK_B] / kelvin) - k[PLANCK_F]));
}

static bool is_positive(double value, const char *name, const char *remedy, struct report *report)
{
    return (value > 0 && isfinite(value)) ||
           FAIL(report, "%s is %g, which gives no temperature; %s-counts gives the sensor's counts",
                name, value, remedy);
}

bool thermometer_set(struct thermometer *t, const double *k, struct pool *pool)
{
    struct report *report = pool->report;
    bool same = t->values != NULL;
    for (size_t i = 0; i < CONSTANTS; i++)
        same &= t->constants[i] == k[i];
    if (same)
        return true;
    const double e = k[EMISSIVITY], w = k[WINDOW_TRANSMISSION];
    const double tau =
        k[TRANSMISSION] > 0 && k[TRANSMISSION] <= 1 ? k[TRANSMISSION] : air_transmission(k);
    if (!is_positive(e, "the stored emissivity", "-emissivity sets another, and ", report) ||
        !is_positive(w, "the window's transmission", "", report) ||
        !is_positive(k[PLANCK_R1], "the constant R1", "", report) ||
        !is_positive(k[PLANCK_R2], "the constant R2", "", report) ||
        !is_positive(k[PLANCK_B], "the constant B", "", report) ||
        !is_positive(tau, "the air's transmission", "try a shorter -distance, or ", report))
        return false;
    t->gain = 1 / (e * tau * w);
    t->background = signal_of(k, (1 - e) / e, k[REFLECTED]) +
                    signal_of(k, (1 - tau) / (e * tau), k[AIR]) +
                    signal_of(k, (1 - w) * t->gain, k[WINDOW_TEMPERATURE]);
    if (!isfinite(t->background + k[PLANCK_F]))
        return FAIL(report, "a stored constant is not a number; -counts gives the sensor's counts");
    memcpy(t->constants, k, sizeof t->constants);
    t->low = t->end = 0;
    if (!t->values)
        t->values = pool_bytes(pool, (UINT16_MAX + 1) * sizeof *t->values);
    return t->values != NULL;
}

static float temperature(const struct thermometer *t, uint32_t count)
{
    const double *k = t->constants;
    const double signal = (count + k[PLANCK_O]) * t->gain - t->background;
    const double ratio = k[PLANCK_R1] / (k[PLANCK_R2] * signal) + k[PLANCK_F];
    if (signal <= 0 || ratio <= 1)
        return NAN;
    const double kelvin = k[PLANCK_B] / log(ratio);
    return (float)((kelvin + t->unit.before) * t->unit.times + t->unit.after);
}

/* A scene spans few of the counts, and a sequence may change its constants with every frame. */
static void look_up(struct thermometer *t, float *restrict to, const uint16_t *counts, size_t size)
{
    uint16_t least = UINT16_MAX, most = 0;
    for (size_t i = 0; i < size; i++) {
        least = counts[i] < least ? counts[i] : least;
        most = counts[i] > most ? counts[i] : most;
    }
    if (!t->end)
        t->low = t->end = least;
    for (; t->low > least; t->low--)
        t->values[t->low - 1] = temperature(t, t->low - 1);
    for (; t->end <= most; t->end++)
        t->values[t->end] = temperature(t, t->end);
    for (size_t i = 0; i < size; i++)
        to[i] = t->values[counts[i]];
}
AVX2_TWIN(void, look_up,
          (struct thermometer * t, float *restrict to, const uint16_t *counts, size_t size),
          look_up(t, to, counts, size))

struct temperatures {
    struct raster raster;
    struct thermometer *thermometer;
};

static bool apply_table(struct raster *raster, void *to, const void *from, size_t count)
{
    FASTEST(look_up)(((struct temperatures *)raster)->thermometer, to, from, count);
    return true;
}

struct raster *raster_temperatures(struct raster *counts, struct thermometer *thermometer)
{
    struct temperatures *stage =
        raster_pointwise(raster_byte_order(counts, host_order()), sizeof *stage, apply_table);
    if (!stage)
        return NULL;
    stage->raster.image.type = F32;
    stage->thermometer = thermometer;
    return &stage->raster;
}

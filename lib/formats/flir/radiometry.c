#include "formats/flir/radiometry.h"

#include "io/cpu.h"
#include "raster/convert.h"
#include "reading/format.h"

#include <inttypes.h>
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

static float in_unit(const struct thermometer *t, double kelvin)
{
    return (float)((kelvin + t->unit.before) * t->unit.times + t->unit.after);
}

static float temperature(const struct thermometer *t, uint32_t count)
{
    const double *k = t->constants;
    const double signal = (count + k[PLANCK_O]) * t->gain - t->background;
    const double ratio = k[PLANCK_R1] / (k[PLANCK_R2] * signal) + k[PLANCK_F];
    if (signal <= 0 || ratio <= 1)
        return NAN;
    return in_unit(t, k[PLANCK_B] / log(ratio));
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
    float low, high; /* the camera's calibrated range, in the thermometer's unit */
    uint64_t outside;
};

static bool is_calibrated(const struct temperatures *stage, float value)
{
    return (value >= stage->low) & (value <= stage->high);
}

static bool apply_table(struct raster *raster, void *to, const void *from, size_t count)
{
    struct temperatures *stage = (struct temperatures *)raster;
    struct thermometer *t = stage->thermometer;
    FASTEST(look_up)(t, to, from, count);
    /* Temperatures rise with the counts, so the ends of the table tell if any can be outside. */
    if (is_calibrated(stage, t->values[t->low]) && is_calibrated(stage, t->values[t->end - 1]))
        return true;
    uint32_t outside = 0;
    for (size_t i = 0; i < count; i++)
        outside += !is_calibrated(stage, ((const float *)to)[i]);
    stage->outside += outside;
    return true;
}

static void note_outside(struct raster *raster)
{
    const struct temperatures *stage = (struct temperatures *)raster;
    const double low = stage->low, high = stage->high;
    if (stage->outside && low < high)
        report_note(
            raster_report(raster),
            "%" PRIu64 " of %" PRIu64 " pixels lie outside the camera's calibrated range of "
            "%.5g to %.5g %s, and cannot be trusted; " TOOL(
                "pfmcalc") " 'a>=%.5g && a<=%.5g ? a : nan' makes them holes",
            stage->outside, image_pixels(&raster->image), low, high, raster->image.unit, low, high);
}

struct raster *raster_temperatures(struct raster *counts, struct thermometer *thermometer)
{
    struct temperatures *stage =
        raster_pointwise(raster_byte_order(counts, host_order()), sizeof *stage, apply_table);
    if (!stage)
        return NULL;
    stage->raster.image.type = F32;
    stage->raster.done = note_outside;
    stage->thermometer = thermometer;
    stage->low = in_unit(thermometer, thermometer->constants[RANGE_LOW]);
    stage->high = in_unit(thermometer, thermometer->constants[RANGE_HIGH]);
    return &stage->raster;
}

/* From a sensor's counts to temperatures. flir(5) has the formulas. */
#ifndef FORMATS_FLIR_RADIOMETRY_H
#define FORMATS_FLIR_RADIOMETRY_H

#include "raster/kernels.h"
#include "raster/raster.h"

/* The places in an array of constants. Temperatures are in kelvin. */
/* clang-format off */
enum {
    EMISSIVITY, DISTANCE, REFLECTED, AIR, HUMIDITY, TRANSMISSION,
    WINDOW_TEMPERATURE, WINDOW_TRANSMISSION, RANGE_LOW, RANGE_HIGH,
    PLANCK_R1, PLANCK_R2, PLANCK_B, PLANCK_F, PLANCK_O,
    AIR_ALPHA1, AIR_ALPHA2, AIR_BETA1, AIR_BETA2, AIR_X,
    CONSTANTS
};
/* clang-format on */

/* As the distance, humidity and air temperature give it. */
double air_transmission(const double *constants);

/* Temperatures by count, which last from frame to frame. It starts as zeros, and has one unit. */
struct thermometer {
    double constants[CONSTANTS];
    double gain, background; /* the object's signal is (count + O) * gain - background */
    struct affine unit;
    uint32_t low, end; /* the counts whose values are known */
    float *values;
};

/* Fails if the constants can give no temperature. `pool` lasts as long as the thermometer. */
bool thermometer_set(struct thermometer *thermometer, const double *constants, struct pool *pool);

struct raster *raster_temperatures(struct raster *counts, struct thermometer *thermometer);

#endif

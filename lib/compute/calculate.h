/* The stage that computes an expression at each pixel of some images. */
#ifndef COMPUTE_CALCULATE_H
#define COMPUTE_CALCULATE_H

#include "compute/expression.h"
#include "compute/result.h"
#include "raster/raster.h"

/*
 * There is a real raster for each of the expression's inputs, and they have one width and height.
 * The result has no unit, and lives in the first one's pool. An input's error goes to its own
 * report.
 */
struct raster *raster_calculate(const struct expression *expression, struct raster *const *inputs,
                                struct result_form form);

#endif

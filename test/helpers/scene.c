/*
 * scene FORM WIDTH HEIGHT CHANNELS LOW HIGH: writes the samples of a synthetic scene, top row
 * first, between LOW and HIGH. It shows a house with warm windows under a cold sky, with noise.
 */
#include "form.h"
#include "random.h"

#include <math.h>

/* 1 well inside the box, falling smoothly to 0 at its edges. */
static double box(double x, double y, double half_width, double half_height)
{
    const double depth = fmin(half_width - fabs(x), half_height - fabs(y)) * 60;
    return depth <= 0 ? 0 : depth >= 1 ? 1 : depth * depth * (3 - 2 * depth);
}

static double glow(double x, double y, double radius)
{
    return 1 / (1 + (x * x + y * y) / (radius * radius));
}

/* From 0 to 1, as are x and y. */
static double warmth(double x, double y)
{
    double value = 0.04 + 0.16 * y + 0.1 * box(0, y - 1, 1, 0.2);
    value += 0.25 * box(x - 0.45, y - 0.64, 0.27, 0.2);
    value += 0.24 * box(x - 0.45, y - 0.32, (y - 0.16) * 1.1, 0.14);
    value += 0.33 * box(fabs(x - 0.45) - 0.16, y - 0.6, 0.06, 0.08);
    value += 0.15 * box(x - 0.45, y - 0.71, 0.05, 0.13);
    value += 0.45 * box(x - 0.66, y - 0.26, 0.03, 0.1) + 0.4 * glow(x - 0.67, y - 0.13, 0.06);
    return fmin(0.99, value + 0.6 * glow(x - 0.87, (y - 0.8) / 2, 0.025));
}

int main(int argc, char **argv)
{
    if (argc != 7)
        return 2;
    const struct form form = form_parse(argv[1]);
    const long width = strtol(argv[2], NULL, 10), height = strtol(argv[3], NULL, 10);
    const long channels = strtol(argv[4], NULL, 10);
    const double low = strtod(argv[5], NULL), span = strtod(argv[6], NULL) - low;
    for (long y = 0; y < height; y++) {
        for (long x = 0; x < width; x++) {
            const double value = warmth((double)x / (double)width, (double)y / (double)height);
            for (long c = 0; c < channels; c++)
                form_put(form, low + span * (value * (1 - 0.2 * (double)c) + 0.01 * random_unit()));
        }
    }
    return fclose(stdout) != 0;
}

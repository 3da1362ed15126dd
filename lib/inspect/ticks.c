#include "inspect/ticks.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* Reinhard's curve never gets to white, but is within 1% of it this many ranges up. */
#define REINHARD_REACH 50

/* Lets a tick at either end of the bar survive rounding. */
#define SLACK 1e-6

struct axis {
    const struct mapping *mapping;
    double gap;
    struct ticks *ticks;
};

/* 1, 2 or 5 times a power of ten. */
struct step {
    int digit, exponent;
};

static double step_size(struct step step)
{
    return step.digit * pow(10, step.exponent);
}

static struct step finer(struct step step)
{
    return step.digit == 1 ? (struct step){5, step.exponent - 1}
                           : (struct step){step.digit / 2, step.exponent};
}

/* At least as large as a finite number that is not 0, if a double can be. */
static struct step step_above(double number)
{
    return (struct step){1, (int)fmin(ceil(log10(fabs(number))), DBL_MAX_10_EXP)};
}

/* Halves keep the widest ranges from overflowing. */
static double half_span(const struct mapping *m)
{
    return (m->range.high / 2 - m->range.low / 2) / exp2(m->stops);
}

static double place_of(const struct mapping *m, double value)
{
    return curve_at(&m->curve, (value / 2 - m->range.low / 2) / half_span(m));
}

/* By bisection, since not every curve has an inverse. */
static double value_at(const struct mapping *m, double place)
{
    double below = 0, above = m->curve.kind == CURVE_REINHARD ? REINHARD_REACH : 1;
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        const double middle = (below + above) / 2;
        *(place >= 1 || curve_at(&m->curve, middle) < place ? &below : &above) = middle;
    }
    const double value = 2 * (m->range.low / 2 + below * half_span(m));
    return fmax(-DBL_MAX, fmin(value, DBL_MAX));
}

/* `aligned` gives every multiple of the step the same count of decimals. */
static void add_tick(const struct axis *axis, double value, struct step step, bool aligned)
{
    if (axis->ticks->count == TICKS_MAX)
        return;
    struct tick *tick = &axis->ticks->at[axis->ticks->count++];
    const struct range *range = &axis->mapping->range;
    const double needed = value == 0 ? 1 : floor(log10(fabs(value))) - step.exponent + 1;
    /* So that the labels of a narrow range far from 0 all have one form. */
    const double usual = fmin(digits_to_resolve(range->low, range->high), DBL_DIG);
    const int digits = (int)fmin(fmax(needed, usual), DBL_DECIMAL_DIG);
    tick->place = place_of(axis->mapping, value);
    value = value == 0 ? 0 : value; /* never -0 */
    if (aligned && step.exponent < 0 && step.exponent >= -4 && needed <= DBL_DIG)
        snprintf(tick->label, sizeof tick->label, "%.*f", -step.exponent, value);
    else
        snprintf(tick->label, sizeof tick->label, "%.*g", digits, value);
}

static void add_evenly(const struct axis *axis, double least, double most)
{
    const double room = (most / 2 - least / 2) * (2 * axis->gap);
    struct step step = step_above(room);
    while (step_size(finer(step)) >= room * (1 - SLACK))
        step = finer(step);
    const double size = step_size(step), first = ceil(least / size - SLACK);
    for (int i = 0; i < TICKS_MAX && first + i <= most / size + SLACK; i++)
        add_tick(axis, (first + i) * size, step, true);
}

/*
 * Takes the roundest value whose place is from `bottom` to `top`, and then does the same on either
 * side of it. A value that is much less round than its surroundings call for is no help.
 */
/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it */
static void add_roundest(const struct axis *axis, double bottom, double top, int depth)
{
    if (bottom > top || !depth)
        return;
    const struct mapping *m = axis->mapping;
    const double a = value_at(m, bottom), b = value_at(m, top);
    const double least = fmin(a, b), most = fmax(a, b), middle = value_at(m, (bottom + top) / 2);
    const double around = value_at(m, top + axis->gap) / 2 - value_at(m, bottom - axis->gap) / 2;
    const double finest = fmax(fmin(fabs(around) / 4, fabs(middle - m->range.low) / 3), DBL_MIN);
    struct step step = step_above(fmax(fmax(-least, most), DBL_MIN));
    for (; step_size(step) >= finest; step = finer(step)) {
        const double size = step_size(step), slack = (most / size - least / size) * SLACK;
        const double first = ceil(least / size - slack), last = floor(most / size + slack);
        if (first > last)
            continue;
        const double value = fmax(first, fmin(round(middle / size), last)) * size;
        add_tick(axis, value, step, false);
        add_roundest(axis, bottom, place_of(m, value) - axis->gap, depth - 1);
        add_roundest(axis, place_of(m, value) + axis->gap, top, depth - 1);
        return;
    }
}

void ticks_choose(struct ticks *ticks, const struct mapping *mapping, double gap)
{
    const struct axis axis = {mapping, gap, ticks};
    const double bottom = mapping->range.low, top = value_at(mapping, 1);
    const double resolution = fmax(64 * DBL_EPSILON * fabs(bottom), 64 * DBL_MIN);
    ticks->count = 0;
    if (fabs(top - bottom) > resolution && mapping->curve.kind <= CURVE_LINEAR)
        add_evenly(&axis, fmin(bottom, top), fmax(bottom, top));
    else if (fabs(top - bottom) > resolution)
        add_roundest(&axis, 0, 1, TICKS_MAX);
    if (!ticks->count) {
        ticks->count = 1;
        ticks->at[0].place = 0;
        format_rounded(ticks->at[0].label, bottom, digits_to_resolve(bottom, top));
    }
}

void ticks_label_end(char text[NUMBER_TEXT_MAX], double value, const struct range *range)
{
    const double span = fabs(range->high - range->low);
    int digits = digits_to_resolve(range->low, range->high);
    if (range_needs_samples(range) && isnormal(span) && value != 0) {
        const double magnitude = floor(log10(fabs(value)));
        const double needed = magnitude - floor(log10(span)) + 3;
        /* A number of a usual size keeps its whole part, and none is rounded to 0. */
        const double whole_part = magnitude < digits ? magnitude + 1 : 1;
        digits = (int)fmin(digits, fmax(fmax(needed, whole_part), 1));
    }
    format_rounded(text, value, digits);
}

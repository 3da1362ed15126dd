#include "formats/tiff/resolution.h"

#include <math.h>

enum { NO_UNIT = 1, INCH, CENTIMETRE };

#define ANGSTROM "\303\205"

struct length {
    const char *name, *symbol;
    double per_metre;
};

static const struct length *length_named(const char *name)
{
    static const struct length lengths[] = {{"km", "km", 1e-3},
                                            {"m", "m", 1},
                                            {"meter", "m", 1},
                                            {"in", "in", 1 / 0.0254},
                                            {"inch", "in", 1 / 0.0254},
                                            {"cm", "cm", 1e2},
                                            {"mm", "mm", 1e3},
                                            {MICROMETRE, MICROMETRE, 1e6},
                                            {"\316\274m", MICROMETRE, 1e6},
                                            {"um", MICROMETRE, 1e6},
                                            {"micron", MICROMETRE, 1e6},
                                            {"microns", MICROMETRE, 1e6},
                                            {"nm", "nm", 1e9},
                                            {ANGSTROM, ANGSTROM, 1e10},
                                            {"pm", "pm", 1e12}};
    for (size_t i = 0; name && i < COUNT_OF(lengths); i++)
        if (!strcmp(name, lengths[i].name))
            return &lengths[i];
    return NULL;
}

const char *length_symbol(const char *unit)
{
    const struct length *length = length_named(unit);
    return length ? length->symbol : NULL;
}

double spacing_in(const struct spacing *spacing, const char *unit)
{
    const struct length *from = length_named(spacing->unit), *to = length_named(unit);
    if (!from || !to || from->per_metre == to->per_metre)
        return spacing->size;
    return spacing->size * to->per_metre / from->per_metre;
}

static double size_of(const struct tiff_tags *tags, enum tiff_tag tag)
{
    const double pixels = tags_fraction(tags, tag, 0);
    return pixels > 0 ? 1 / pixels : 0;
}

void resolution_read(const struct tiff_tags *tags, struct spacing spacings[2])
{
    const uint64_t code = tags_integer(tags, TAG_RESOLUTION_UNIT, 0, INCH);
    const char *unit = code == INCH ? "in" : code == CENTIMETRE ? "cm" : NULL;
    const double x = size_of(tags, TAG_X_RESOLUTION), y = size_of(tags, TAG_Y_RESOLUTION);
    const bool says_nothing = x == 0 || y == 0 || (x == 1 && y == 1 && !unit);
    spacings[0] = (struct spacing){says_nothing ? 0 : x, unit};
    spacings[1] = (struct spacing){says_nothing ? 0 : y, unit};
}

/* The last convergent of its continued fraction that 32 bits hold, as a RATIONAL. 0 if none does.
 */
static uint64_t rational_near(double value)
{
    double top = 1, bottom = 0, top_before = 0, bottom_before = 1;
    for (double rest = value; bottom == 0 || fabs(top / bottom - value) > 1e-14 * value;) {
        const double whole = floor(rest);
        const double next_top = whole * top + top_before;
        const double next_bottom = whole * bottom + bottom_before;
        if (!(next_top <= UINT32_MAX && next_bottom <= UINT32_MAX))
            break;
        top_before = top;
        bottom_before = bottom;
        top = next_top;
        bottom = next_bottom;
        if (rest == whole)
            break;
        rest = 1 / (rest - whole);
    }
    return top > 0 && bottom > 0 ? (uint64_t)bottom << 32 | (uint64_t)top : 0;
}

void resolution_write(struct tiff_tags *tags, const struct spacing spacings[2], bool has_own_unit)
{
    if (!(spacings[0].size > 0 && spacings[1].size > 0))
        return;
    const char *symbol = has_own_unit ? NULL : length_symbol(spacings[0].unit);
    const unsigned code = !symbol ? NO_UNIT : !strcmp(symbol, "in") ? INCH : CENTIMETRE;
    const char *unit = code == CENTIMETRE ? "cm" : spacings[0].unit;
    const uint64_t x = rational_near(1 / spacing_in(&spacings[0], unit));
    const uint64_t y = rational_near(1 / spacing_in(&spacings[1], unit));
    if (!x || !y) {
        report_note(tags->pool->report,
                    "dropped the pixel size, %g, which TIFF's resolution cannot hold",
                    spacings[0].size);
        return;
    }
    tags_set_integers(tags, TAG_X_RESOLUTION, TYPE_RATIONAL, 1, x);
    tags_set_integers(tags, TAG_Y_RESOLUTION, TYPE_RATIONAL, 1, y);
    tags_set_integers(tags, TAG_RESOLUTION_UNIT, TYPE_SHORT, 1, code);
}

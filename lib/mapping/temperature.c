#include "mapping/temperature.h"

#include "raster/convert.h"
#include "text/number.h"

#include <strings.h>

/* value = (kelvin - zero) * degrees + offset */
static const struct {
    const char *name, *symbol;
    double zero, degrees, offset;
} units[] = {[UNIT_KELVIN] = {"kelvin", "K", 0, 1, 0},
             [UNIT_CELSIUS] = {"celsius", "C", 273.15, 1, 0},
             [UNIT_FAHRENHEIT] = {"fahrenheit", "F", 273.15, 1.8, 32}};

bool unit_parse(const char *text, enum temperature_unit *unit)
{
    static const char *const degrees[] = {"\xc2\xb0", "deg ", "deg"};
    for (size_t i = 0; i < COUNT_OF(degrees); i++)
        if (!strncasecmp(text, degrees[i], strlen(degrees[i])))
            text += strlen(degrees[i]);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        *unit = (enum temperature_unit)i;
        if (!strcasecmp(text, units[i].name) || !strcasecmp(text, units[i].symbol))
            return true;
    }
    return false;
}

static bool take_unit(const struct argument *argument)
{
    return unit_parse(argument->text, argument->target) ||
           option_refuse(argument, "kelvin|celsius|fahrenheit, or K, C or F");
}

static const struct option rows[] = {
    {"unit", "kelvin|celsius|fahrenheit", "the unit outside the thermal file; or K, C, F (kelvin)",
     .take = take_unit},
};
const struct option_group unit_options = {OPTIONS(rows, enum temperature_unit, UNIT_KELVIN)};

enum temperature_unit settings_unit(const struct settings *settings)
{
    return *(const enum temperature_unit *)settings_of(settings, &unit_options);
}

const char *unit_symbol(enum temperature_unit unit)
{
    return units[unit].symbol;
}

struct affine unit_from_kelvin(enum temperature_unit unit, bool difference)
{
    const double zero = difference ? 0 : units[unit].zero;
    return (struct affine){-zero, units[unit].degrees, difference ? 0 : units[unit].offset};
}

struct affine unit_to_kelvin(enum temperature_unit unit, bool difference)
{
    const struct affine from = unit_from_kelvin(unit, difference);
    return (struct affine){-from.after, 1 / from.times, -from.before};
}

static bool changes_values(struct affine conversion)
{
    return conversion.before != 0 || conversion.times != 1 || conversion.after != 0;
}

struct raster *raster_in_unit(struct raster *raster, struct affine conversion)
{
    return changes_values(conversion) ? raster_affine(raster, &conversion, NULL, F32) : raster;
}

struct lookout {
    struct raster raster;
    double stored;
    float converted;
};

static bool look_for_stored(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    const struct lookout *lookout = (struct lookout *)raster;
    const enum sample_type type = raster->image.type;
    const double stored = type == F32 ? (float)lookout->stored : lookout->stored;
    size_t matches = 0;
    for (size_t i = 0; i < count; i++)
        matches += real_at(from, type, i) == stored;
    if (!matches)
        return true;
    char converted[NUMBER_TEXT_MAX];
    format_float(converted, lookout->converted);
    report_note(raster_report(raster),
                "-nodata is compared after -unit, so it misses the samples stored as %.7g K; for "
                "those, give -nodata=%s",
                lookout->stored, converted);
    return true;
}

struct raster *raster_from_kelvin(struct raster *kelvin, enum temperature_unit unit,
                                  bool difference, const double *nodata)
{
    const struct affine a = unit_from_kelvin(unit, difference);
    const float converted = nodata ? (float)((*nodata + a.before) * a.times + a.after) : 0;
    if (!nodata || converted == (float)*nodata)
        return raster_in_unit(kelvin, a);
    struct lookout *lookout =
        raster_pointwise(raster_real(kelvin, NULL), sizeof *lookout, look_for_stored);
    if (!lookout)
        return NULL;
    lookout->stored = *nodata;
    lookout->converted = converted;
    return raster_in_unit(&lookout->raster, a);
}

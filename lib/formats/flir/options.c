#include "formats/flir/options.h"

#include "formats/flir/radiometry.h"
#include "mapping/temperature.h"
#include "text/number.h"

#include <float.h>

enum { OVERRIDES = HUMIDITY + 1 };

struct state {
    bool counts;
    double overrides[OVERRIDES];
};

static bool take_emissivity(const struct argument *argument)
{
    double *value = argument->target;
    return (parse_double(argument->text, value) && *value > 0 && *value <= 1) ||
           option_refuse(argument, "a number above 0 and at most 1");
}

static bool parse_kelvin(const char *text, double *kelvin)
{
    char number[NUMBER_TEXT_MAX] = "";
    const size_t length = strspn(text, "+-.0123456789eE");
    enum temperature_unit unit;
    if (length >= sizeof number || !unit_parse(text + length, &unit) ||
        !parse_double(memcpy(number, text, length), kelvin))
        return false;
    const struct affine to = unit_to_kelvin(unit, false);
    *kelvin = (*kelvin + to.before) * to.times + to.after;
    return *kelvin > 0 && *kelvin <= DBL_MAX;
}

static bool take_temperature(const struct argument *argument)
{
    return parse_kelvin(argument->text, argument->target) ||
           option_refuse(argument,
                         "a temperature above 0 K with its unit, as in 20C, 293.15K or 68F");
}

#define AT(constant) .at = offsetof(struct state, overrides[constant])

/* Each override is in its constant's place. */
static const struct option rows[] = {
    [EMISSIVITY] = {"emissivity", "E", "the object's emissivity, above 0 and at most 1",
                    take_emissivity, AT(EMISSIVITY)},
    [DISTANCE] = {"distance", "METRES", "the distance to the object", option_real, AT(DISTANCE),
                  .most = DBL_MAX},
    [REFLECTED] = {"reflected", "T", "the reflected temperature, as in 20C, 293.15K or 68F",
                   take_temperature, AT(REFLECTED)},
    [AIR] = {"air", "T", "the air's temperature, likewise", take_temperature, AT(AIR)},
    [HUMIDITY] = {"humidity", "H", "the relative humidity, from 0 to 1", option_real, AT(HUMIDITY),
                  .most = 1},
    {"counts", NULL, "give the sensor's counts, not temperatures", .take = option_flag},
};

static bool check(void *state, struct settings *settings)
{
    const char *other = settings_given(settings, "unit") ? "unit" : NULL;
    for (size_t i = 0; i < OVERRIDES; i++)
        if (settings_given(settings, rows[i].name))
            other = rows[i].name;
    return !((struct state *)state)->counts || !other ||
           FAIL(&settings->report, "-counts excludes -%s", other);
}

const struct option_group flir_options = {OPTIONS(rows, struct state, .counts = false),
                                          .check = check};

bool flir_wants_counts(const struct settings *settings)
{
    return ((const struct state *)settings_of(settings, &flir_options))->counts;
}

static struct idle idle_overrides(const double *constants, const double *stored)
{
    const bool black = constants[EMISSIVITY] == 1;
    const bool no_air =
        constants[DISTANCE] == 0 && !(stored[TRANSMISSION] > 0 && stored[TRANSMISSION] < 1);
    if (black && no_air)
        return (struct idle){"reflected air humidity", "at emissivity 1 and distance 0"};
    if (black)
        return (struct idle){"reflected", "at emissivity 1"};
    return (struct idle){no_air ? "air humidity" : NULL, "at distance 0"};
}

struct idle flir_override(const struct settings *settings, double *constants, const double *stored)
{
    memcpy(constants, stored, CONSTANTS * sizeof *constants);
    const struct state *state = settings_of(settings, &flir_options);
    for (size_t i = 0; i < OVERRIDES; i++) {
        if (!settings_offers(settings, &flir_options) || !settings_given(settings, rows[i].name))
            continue;
        constants[i] = state->overrides[i];
        /* A stored transmission would leave these with no effect on it. */
        if (i == DISTANCE || i == AIR || i == HUMIDITY)
            constants[TRANSMISSION] = 0;
    }
    return idle_overrides(constants, stored);
}

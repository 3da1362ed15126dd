/* How to read FLIR's counts. */
#ifndef FORMATS_FLIR_OPTIONS_H
#define FORMATS_FLIR_OPTIONS_H

#include "text/settings.h"

extern const struct option_group flir_options;

bool flir_wants_counts(const struct settings *settings);

/* Sets the constants to the stored ones, or the user's. Returns the overrides that do not count. */
struct idle flir_override(const struct settings *settings, double *constants, const double *stored);

#endif

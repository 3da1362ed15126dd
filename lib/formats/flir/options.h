/* How to read FLIR's counts. */
#ifndef FORMATS_FLIR_OPTIONS_H
#define FORMATS_FLIR_OPTIONS_H

#include "text/settings.h"

extern const struct option_group flir_options;

bool flir_wants_counts(const struct settings *settings);

/* Replaces those of the constants that the user has given. */
void flir_override(const struct settings *settings, double *constants);

#endif

/* Options that say how values become levels, and back. */
#ifndef CLI_MAPPING_OPTIONS_H
#define CLI_MAPPING_OPTIONS_H

#include "mapping/map.h"
#include "reading/reader.h"
#include "writing/output.h"

extern const struct option_group mapping_options, unmapping_options;

/* What mapping_options and -nodata ask for. */
const struct mapping *settings_mapping(const struct settings *settings);

/* A group's check, for a tool that writes PNG. */
bool check_png_maxval(void *state, struct settings *settings);

/* The image's levels, mapped back as the options ask. With -keep, the default is not to map. */
struct raster *convert_levels(struct reader *reader, struct output *output);

#endif

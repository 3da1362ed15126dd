/* The options that several tools share, and the settings that they fill in. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "cli/options.h"
#include "formats/options.h"
#include "mapping/map.h"

struct settings {
    bool quiet, verbose;
    struct read_options read;
    struct write_options write;
    struct mapping mapping;
};

extern struct settings settings;

/* In format_options.c. */
extern const struct option_group channel_options;
extern const struct option_group input_order_options, output_order_options; /* of rows */
extern const struct option_group output_endian_options;
extern const struct option_group pnm_output_options;
extern const struct option_group raw_input_options, raw_output_options;
extern const struct option_group thermal_options;
extern const struct option_group hdu_options, plane_options;

/* In mapping_options.c. */
extern const struct option_group nodata_options, mapping_options, unmapping_options;
void check_png_maxval(void);

#endif

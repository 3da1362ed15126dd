/* FLIR's public thermal format. See fpf(5). */
#ifndef FORMATS_FPF_H
#define FORMATS_FPF_H

#include "formats/options.h"
#include "raster/raster.h"

enum {
    FPF_VERSION_AT = 32,
    FPF_PIXELS_AT = 36,
    FPF_TYPE_AT = 40,
    FPF_FORMAT_AT = 42,
    FPF_WIDTH_AT = 44,
    FPF_HEIGHT_AT = 46,
    FPF_FRAME_AT = 52,
    FPF_HEADER_SIZE = 892
};

/* The image types. The specification and FLIR's C header disagree about 2. */
enum { FPF_TEMPERATURE, FPF_DIFFERENCE, FPF_AMBIGUOUS };

struct reader;
struct fields;

/* An entry's `describe`. Its state is the header's bytes. */
void fpf_describe(struct reader *reader, struct fields *place, struct fields *meta);

const char *fpf_type_name(uint64_t type);

/* `thermal` says what the raster's values are. */
bool fpf_write(struct sink *sink, struct raster *raster, const struct thermal_options *thermal,
               const struct write_options *options);

#endif

/* The layout of an FPF header. */
#ifndef FORMATS_FPF_HEADER_H
#define FORMATS_FPF_HEADER_H

#include "reading/reader.h"

enum {
    FPF_VERSION_AT = 32,
    FPF_PIXELS_AT = 36,
    FPF_TYPE_AT = 40,
    FPF_FORMAT_AT = 42,
    FPF_WIDTH_AT = 44,
    FPF_HEIGHT_AT = 46,
    FPF_FRAME_AT = 52,
    FPF_IMAGE_SCALES_AT = 684, /* the calculated and the displayed one, which suit the values */
    FPF_IMAGE_SCALES_SIZE = 16,
    FPF_HEADER_SIZE = 892
};

#define FPF_SIGNATURE "FPF Public Image Format"

/* By their numbers in the header. */
static const enum sample_type fpf_pixel_formats[] = {I16, I32, F32, F64};

/* The image types. The specification and FLIR's C header disagree about 2. */
enum { FPF_TEMPERATURE, FPF_DIFFERENCE, FPF_AMBIGUOUS };

/* The format's `describe`. The entry's state is the header's bytes. */
void fpf_describe(struct reader *reader, struct description *description);

void fpf_list_stored(const struct stored_header *header, struct fields *fields);

const char *fpf_type_name(uint64_t type);

#endif

/* The options that choose HDUs and planes. */
#ifndef FORMATS_FITS_OPTIONS_H
#define FORMATS_FITS_OPTIONS_H

#include "text/option.h"

enum hdu_rule { HDU_DEFAULT, HDU_ALL, HDU_BY_NUMBER, HDU_BY_NAME };
#define ANY_VERSION UINT64_MAX

struct hdu_choice {
    enum hdu_rule rule;
    uint64_t number; /* of the HDU, or its EXTVER */
    char name[72];
};

struct plane_choice {
    uint32_t plane;
    bool gray, rgb;
};

extern const struct option_group fits_hdu_options, fits_plane_options;

#endif

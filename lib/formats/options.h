/* What a user can say about reading and writing. All zero is the default. */
#ifndef FORMATS_OPTIONS_H
#define FORMATS_OPTIONS_H

#include "raster/image.h"

enum temperature_unit { UNIT_UNSET, UNIT_KELVIN, UNIT_CELSIUS, UNIT_FAHRENHEIT };

struct thermal_options {
    enum temperature_unit unit;
    bool difference;
};

struct raw_options {
    uint32_t width, height, channels; /* a width says that there is no header */
    const enum sample_type *type;
    uint64_t skip, rowskip;
    uint32_t bits;
    bool offered; /* the tool has these options */
};

enum hdu_rule { HDU_DEFAULT, HDU_ALL, HDU_BY_NUMBER, HDU_BY_NAME };
#define ANY_VERSION UINT64_MAX

struct fits_options {
    enum hdu_rule rule;
    uint64_t number; /* of the HDU, or its EXTVER */
    char name[72];
    uint32_t plane;
    bool gray, rgb;
    bool listing; /* give one entry for each HDU, with an image or not; a cube's planes are stacked
                   */
};

struct read_options {
    uint32_t image;             /* from 1; 0 takes every one */
    uint32_t channel;           /* likewise */
    enum row_order row_order;   /* overrides what a PFM, RAW or FITS file says or implies */
    enum byte_order byte_order; /* likewise, for RAW */
    const char *flip_advice;    /* what to do about Photoshop's PFM; NULL says nothing */
    struct thermal_options thermal;
    struct raw_options raw;
    struct fits_options fits;
};

struct write_options {
    enum row_order row_order;
    enum byte_order byte_order;
    bool pnm, plain, no_header;
    uint64_t written; /* how many images have gone before this one */
};

#endif

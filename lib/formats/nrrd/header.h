/* The lines of a NRRD header: the format's own fields, our keys, and other people's keys. */
#ifndef FORMATS_NRRD_HEADER_H
#define FORMATS_NRRD_HEADER_H

#include "formats/nrrd/names.h"
#include "reading/header.h"

enum nrrd_field {
    NRRD_TYPE,
    NRRD_DIMENSION,
    NRRD_SIZES,
    NRRD_ENCODING,
    NRRD_ENDIAN,
    NRRD_KINDS,
    NRRD_LABELS,
    NRRD_UNITS,
    NRRD_SPACINGS,
    NRRD_AXIS_MINS,
    NRRD_AXIS_MAXS,
    NRRD_CENTERINGS,
    NRRD_THICKNESSES,
    NRRD_SPACE,
    NRRD_SPACE_DIMENSION,
    NRRD_SPACE_DIRECTIONS,
    NRRD_SPACE_ORIGIN,
    NRRD_SPACE_UNITS,
    NRRD_MEASUREMENT_FRAME,
    NRRD_SAMPLE_UNITS,
    NRRD_CONTENT,
    NRRD_MIN,
    NRRD_MAX,
    NRRD_OLD_MIN,
    NRRD_OLD_MAX,
    NRRD_NUMBER,
    NRRD_LINE_SKIP,
    NRRD_BYTE_SKIP,
    NRRD_BLOCK_SIZE,
    NRRD_DATA_FILE,
    NRRD_FIELDS
};

extern const char *const nrrd_field_names[NRRD_FIELDS];

/* Each value is NULL if the header lacks it. */
struct nrrd_header {
    const char *fields[NRRD_FIELDS];
    const char *keys[NRRD_KEYS];
    struct buffer *other_keys; /* whole lines, each with its LF */
    const char *unknown_key;   /* the last that has our prefix but is not known */
};

/* Reads up to the blank line, into the pool. `text` counts the lines' endings. */
bool nrrd_read_header(struct nrrd_header *header, struct header *text, struct pool *pool);

/* Adds the fields and other people's keys, for pfminfo. */
void nrrd_list_header(const struct nrrd_header *header, struct fields *fields);

#endif

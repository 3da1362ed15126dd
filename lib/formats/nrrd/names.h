/* The words that reading and writing share: for types, kinds of axes, spaces, and our keys. */
#ifndef FORMATS_NRRD_NAMES_H
#define FORMATS_NRRD_NAMES_H

#include "image/description.h"

/* From any of its spellings. */
bool nrrd_parse_type(const char *text, enum sample_type *type);

/* Not for F16, which NRRD lacks. */
const char *nrrd_type_name(enum sample_type type);

/* AXIS_IS_LIST stands for every kind whose samples are not spaced along anything. */
enum axis_kind nrrd_parse_kind(const char *word);

/* If the word is a kind that tells what so many channels are, its usual spelling; else NULL. */
const char *nrrd_channel_kind(const char *word, uint32_t channels);

/* If the text names one of NRRD's spaces, its full name and its dimension; else NULL. */
const char *nrrd_space_name(const char *text, size_t *dimension);

/* Files with these keys must stay readable. nrrd(5) says what each one holds. */
enum nrrd_key {
    KEY_ALPHA,
    KEY_OPAQUE,
    KEY_MAXVAL,
    KEY_SCALE,
    KEY_TUPLTYPE,
    KEY_NODATA,
    KEY_FILL,
    KEY_COMPUTED,
    KEY_NAMES,
    KEY_UNITS,
    KEY_TYPES,
    KEY_GAINS,
    KEY_OFFSETS,
    KEY_SOURCES,
    KEY_BAYER,
    KEY_PLACE,
    KEY_SYSTEM,
    KEY_SPACE,
    KEY_SOURCE_DIRECTIONS,
    KEY_SOURCE_CORNER,
    KEY_SOURCE_CENTRE,
    KEY_HEADER,
    KEY_PLACE_HEADER,
    NRRD_KEYS
};

#define KEY_PREFIX "pfmutils_"
extern const char *const nrrd_key_names[NRRD_KEYS];

/* The values of our key for the kind of place. */
extern const char *const nrrd_place_names[PLACE_CURVED + 1];

/* The value of our key for a space that only counts the source's pixels. */
#define SPACE_OF_PIXELS "pixels"

/* The value of our key for a place's header that is the image's header too. */
#define SAME_HEADER "same"

#endif

/* Chooses the type that a writer stores samples in, and what becomes of holes. */
#ifndef WRITING_STORAGE_H
#define WRITING_STORAGE_H

#include "writing/output.h"

/* -type and -fill. */
extern const struct option_group storage_options;

#define TYPE_BIT(type) (1U << (type))
#define INTEGER_TYPES (TYPE_BIT(F16) - 1)
#define ALL_TYPES_BUT_HALF (INTEGER_TYPES | TYPE_BIT(F32) | TYPE_BIT(F64))

/* What a format has a place for. */
struct storage {
    const char *name;         /* for notes, such as "TIFF" */
    unsigned types;           /* the TYPE_BIT of each type that it has */
    unsigned marked_types;    /* those of them for which it can record a no-data value */
    bool has_gain;            /* a channel's gain and offset */
    const char *place_format; /* the name of the stored header that it takes coordinates from */
};

/*
 * The raster in the type to write, in any byte order. That is the type of -type, or a kept image's
 * own, or else F32. If the result's `holes` is HOLES_MARKED, the writer records its `nodata`. What
 * the format cannot hold gets a note.
 */
struct raster *output_stored(struct output *output, struct raster *raster,
                             const struct storage *storage);

#endif

/* The types that a sample can have. */
#ifndef IMAGE_TYPE_H
#define IMAGE_TYPE_H

#include "io/bytes.h"

enum sample_type { U8, I8, U16, I16, U32, I32, U64, I64, F16, F32, F64 };

struct sample_traits {
    const char *name;
    size_t size;
    bool is_float;
    bool fits_float; /* a 32-bit float holds every value */
    double min, max; /* of an integer type */
};

extern const struct sample_traits sample_traits[];

/* Whether a sample of this type can have exactly this value. */
bool type_holds(enum sample_type type, double value);

/* Whether the first type has every value of the second. */
bool type_covers(enum sample_type wide, enum sample_type narrow);

/* The smallest that covers both; but F64 for a 64-bit integer beside any other type. */
enum sample_type type_for_both(enum sample_type a, enum sample_type b);

static inline enum sample_type level_type(uint32_t maxval)
{
    return maxval > UINT8_MAX ? U16 : U8;
}

#endif

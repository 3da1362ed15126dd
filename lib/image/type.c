#include "image/type.h"

#include <float.h>
#include <math.h>

const struct sample_traits sample_traits[] = {
    [U8] = {"u8", 1, false, true, 0, UINT8_MAX},
    [I8] = {"i8", 1, false, true, INT8_MIN, INT8_MAX},
    [U16] = {"u16", 2, false, true, 0, UINT16_MAX},
    [I16] = {"i16", 2, false, true, INT16_MIN, INT16_MAX},
    [U32] = {"u32", 4, false, false, 0, UINT32_MAX},
    [I32] = {"i32", 4, false, false, INT32_MIN, INT32_MAX},
    [U64] = {"u64", 8, false, false, 0, 0x1p64},
    [I64] = {"i64", 8, false, false, -0x1p63, 0x1.fffffffffffffp62},
    [F16] = {"f16", 2, true, true, 0, 0},
    [F32] = {"f32", 4, true, true, 0, 0},
    [F64] = {"f64", 8, true, false, 0, 0},
};

bool type_holds(enum sample_type type, double value)
{
    const struct sample_traits *traits = &sample_traits[type];
    if (traits->is_float)
        return type == F64 || !isfinite(value) || (fabs(value) <= FLT_MAX && (float)value == value);
    /* The largest 64-bit integers are a power of two as doubles. */
    const double max = type == I64 ? 0x1p63 : traits->max;
    return value >= traits->min && value <= max && value == floor(value);
}

bool type_covers(enum sample_type wide, enum sample_type narrow)
{
    const struct sample_traits *a = &sample_traits[wide], *b = &sample_traits[narrow];
    if (a->is_float)
        return b->is_float ? a->size >= b->size : a->size > b->size;
    return !b->is_float && a->min <= b->min && a->max >= b->max;
}

enum sample_type type_for_both(enum sample_type a, enum sample_type b)
{
    static const enum sample_type by_size[] = {U8, I8, U16, I16, U32, I32, F32};
    if (a == b)
        return a;
    for (size_t i = 0; i < COUNT_OF(by_size); i++)
        if (type_covers(by_size[i], a) && type_covers(by_size[i], b))
            return by_size[i];
    return F64;
}

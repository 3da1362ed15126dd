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

#include "image/type.h"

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
